import { decode, encode, u32, zeroed } from '#horizon/binary/codec';
import { AuxCursors, AuxParameters } from '#horizon/sysmodules/audio/effects';
import type { Region } from '../../guest-memory';
import { bytesOf } from '../../samples';
import { passThrough, type Effect, type EffectContext, type Route } from './effect';

const SAMPLE_SIZE = Int32Array.BYTES_PER_ELEMENT;
const CURSORS_OFFSET = AuxCursors.size;
const SAMPLES_OFFSET = 2 * AuxCursors.size;

/** An effect that the client does itself: the mix goes into one ring, and is replaced by what is in another. */
export class Auxiliary implements Effect {
  regions: (Region | undefined)[] = [];
  private parameters = zeroed(AuxParameters);

  constructor(private readonly context: EffectContext) {}

  configure(specific: Uint8Array): void {
    const { sendAddress, returnAddress, ringLength, channelCount } = (this.parameters = decode(
      AuxParameters,
      specific,
    ));
    const { pools, timing } = this.context;
    const holdsFrame = ringLength >= Math.max(1, channelCount) * timing.sampleCount;
    this.regions = [sendAddress, returnAddress].map((address) =>
      holdsFrame ? pools.find(address, SAMPLES_OFFSET + ringLength * SAMPLE_SIZE) : pools.reject(address),
    );
  }

  async process(routes: Route[], count: number): Promise<void> {
    const [send, back] = this.regions;
    if (!send || !back) return;
    const cursorsOf = async (ring: Region) => decode(AuxCursors, await ring.read(CURSORS_OFFSET, AuxCursors.size));
    const [{ writeOffset }, { readOffset }] = await Promise.all([cursorsOf(send), cursorsOf(back)]);

    const sent = new Int32Array(count * routes.length);
    this.forEachFrame(routes, count, ({ input }, start, end, at) => sent.set(input.subarray(start, end), at));
    for (const { offset, at, length } of this.spans(writeOffset, sent.length)) {
      send.write(offset, bytesOf(sent.subarray(at, at + length)));
    }
    const spans = this.spans(readOffset, sent.length);
    const pieces = await Promise.all(spans.map(({ offset, length }) => back.read(offset, length * SAMPLE_SIZE)));
    const returned = new Int32Array(new Uint8Array(Buffer.concat(pieces)).buffer);
    this.forEachFrame(routes, count, ({ output }, start, end, at) =>
      output.set(returned.subarray(at, at + end - start), start),
    );

    const advanced = (offset: number): Uint8Array => encode(u32, (offset + sent.length) % this.parameters.ringLength);
    send.write(CURSORS_OFFSET + AuxCursors.offsets.writeOffset, advanced(writeOffset));
    back.write(CURSORS_OFFSET + AuxCursors.offsets.readOffset, advanced(readOffset));
  }

  idle(routes: Route[], count: number): void {
    for (const ring of this.regions) ring?.write(CURSORS_OFFSET, new Uint8Array(AuxCursors.size));
    passThrough(routes, count);
  }

  /** A ring holds a frame of each channel in turn. `at` counts samples in that order. */
  private forEachFrame(
    routes: Route[],
    count: number,
    visit: (route: Route, start: number, end: number, at: number) => void,
  ): void {
    const { sampleCount } = this.context.timing;
    for (let start = 0; start < count; start += sampleCount) {
      routes.forEach((route, channel) => {
        visit(route, start, start + sampleCount, start * routes.length + channel * sampleCount);
      });
    }
  }

  /** Splits `total` samples from a cursor on where the ring wraps. `offset` is in bytes. */
  private spans(cursor: number, total: number): { offset: number; at: number; length: number }[] {
    const { ringLength } = this.parameters;
    const spans = [];
    for (let at = 0; at < total;) {
      const place = (cursor + at) % ringLength;
      const length = Math.min(total - at, ringLength - place);
      spans.push({ offset: SAMPLES_OFFSET + place * SAMPLE_SIZE, at, length });
      at += length;
    }
    return spans;
  }
}
