// The volumes that the system sets for each program, and whether it has suspended the program's sound.
import { AudioResult } from '#horizon/results/audio';
import { add, STEREO } from '../samples';

export const STREAM_KINDS = ['out', 'renderer', 'in', 'recorder'] as const;
export type StreamKind = (typeof STREAM_KINDS)[number];
export type VolumeName = 'volume' | 'recordVolume';

export interface Client {
  /** Its applet resource user id, which on the console is its process id. */
  program: number;
  kind: StreamKind;
}

const MAX_PROGRAMS = 64;

/** A program that has no applet sends 0 for its id. */
export function clientOf(
  kind: StreamKind,
  request: { appletResourceUserId: number; process: { processId: number } },
): Client {
  return { kind, program: request.appletResourceUserId || request.process.processId };
}

export function checkVolume(volume: number): number {
  if (!Number.isFinite(volume) || volume < 0) throw AudioResult.OperationFailed;
  return volume;
}

/** A gain that moves to its target in a straight line. */
export class Level {
  target = 1;
  /** The position at which it gets there. */
  end = 0;
  private slope = 0;

  at(position: number): number {
    return position >= this.end ? this.target : this.target - this.slope * (this.end - position);
  }

  fadeTo(target: number, position: number, length: number): void {
    this.slope = length === 0 ? 0 : (target - this.at(position)) / length;
    this.target = target;
    this.end = position + length;
  }
}

export class StreamControl {
  readonly volume = new Level();
  readonly recordVolume = new Level();
  /** Fades to 0 before the stream is suspended. */
  readonly presence = new Level();

  samplesUntilSuspended(position: number): number {
    return this.presence.target === 0 ? Math.max(0, this.presence.end - position) : Infinity;
  }

  /** Adds interleaved stereo that starts at `position` to a mix. */
  mix(into: Float32Array, samples: Float32Array, position: number, volumeName: VolumeName): void {
    const volume = this[volumeName];
    for (let index = 0, at = position; index < samples.length; index += STEREO, at++) {
      const gain = volume.at(at) * this.presence.at(at);
      add(into, index, (samples[index] ?? 0) * gain);
      add(into, index + 1, (samples[index + 1] ?? 0) * gain);
    }
  }
}

const UNTOUCHED = new StreamControl();

export class ProgramControls {
  private readonly programs = new Map<number, Record<StreamKind, StreamControl>>();

  /** For reading only. */
  find({ program, kind }: Client): StreamControl {
    return this.programs.get(program)?.[kind] ?? UNTOUCHED;
  }

  register(program: number): Record<StreamKind, StreamControl> {
    const known = this.programs.get(program);
    if (known) return known;
    if (this.programs.size === MAX_PROGRAMS) throw AudioResult.OutOfSessions;
    const controls = {
      out: new StreamControl(),
      renderer: new StreamControl(),
      in: new StreamControl(),
      recorder: new StreamControl(),
    };
    this.programs.set(program, controls);
    return controls;
  }

  unregister(program: number): void {
    this.programs.delete(program);
  }
}
