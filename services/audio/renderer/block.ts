import type { RendererParameters } from '#horizon/sysmodules/audio/renderer';
import { MAX_BLOCK } from '../samples';

/** A frame is 5 ms: the console's renderer takes in changes, and ramps volumes, frame by frame. */
export const FRAMES_PER_SECOND = 200;
export const OUTPUT_FRAME_LENGTH = 240;
/** Frames between which nothing changed are rendered together, as a block. */
export const MAX_BLOCK_FRAMES = MAX_BLOCK / OUTPUT_FRAME_LENGTH;

/** `sampleCount` is the length of a frame. */
export type Timing = Pick<RendererParameters, 'sampleRate' | 'sampleCount'>;

/** Adds `samples` to `into`, at a gain that goes from `from` to `to` over the first `rampLength` of them. */
export function mixInto(
  into: Float32Array,
  samples: Float32Array,
  count: number,
  to: number,
  from = to,
  rampLength = 0,
): void {
  let index = 0;
  if (from !== to) {
    const slope = (to - from) / rampLength;
    for (; index < rampLength; index++)
      into[index] = (into[index] ?? 0) + (samples[index] ?? 0) * (from + slope * index);
  }
  if (to === 0) return;
  for (; index < count; index++) into[index] = (into[index] ?? 0) + (samples[index] ?? 0) * to;
}
