import { SampleFormat } from '#horizon/sysmodules/audio/streams';
import { AdpcmContext, Revision, WAVE_BUFFER_COUNT, type WaveBufferIn } from '#horizon/sysmodules/audio/update';
import type { Region } from '../guest-memory';
import type { Pools } from './pools';
import { byteRange, type Format, type Piece } from './sample-formats';

interface WaveBuffer {
  info: WaveBufferIn;
  /** Absent while the buffer is refused. The voice then waits at it, as the client may yet attach its pool. */
  samples?: Region | undefined;
  context?: Region | undefined;
}

const NO_BYTES = new Uint8Array();

/** A voice's ring of wave buffers, and its place in them. */
export class WaveQueue {
  consumedCount = 0;
  playedCount = 0;
  /** Whether the last buffer ended without saying that it was the end. */
  expectsMore = false;
  private readonly slots: (WaveBuffer | undefined)[] = [];
  private head = 0;
  private offset = 0;

  constructor(
    private readonly format: Format,
    private readonly revision: number,
  ) {}

  get hasSamples(): boolean {
    return this.slots[this.head]?.samples !== undefined;
  }

  get regions(): (Region | undefined)[] {
    return this.slots.flatMap((buffer) => [buffer?.samples, buffer?.context]);
  }

  /** Takes in the buffers that are new. Returns how many of those were refused. */
  update(buffers: WaveBufferIn[], pools: Pools): number {
    let refused = 0;
    buffers.forEach((info, index) => {
      if (!info.wasSent) {
        this.slots[index] = { info };
        if (index === this.head) this.offset = 0;
      }
      const buffer = this.slots[index];
      if (buffer && !buffer.samples && !this.locate(buffer, pools) && !info.wasSent) refused++;
    });
    return refused;
  }

  /** Gives buffers back unplayed. */
  flush(count: number): void {
    for (let flushed = 0; flushed < count && this.slots[this.head]; flushed++) this.consume();
    this.expectsMore = false;
  }

  stop(): void {
    this.flush(WAVE_BUFFER_COUNT);
    this.playedCount = 0;
  }

  /** Moves on by as many of `wanted` samples as there are. The pieces have their data once `reads` have ended. */
  take(wanted: number, resetsCountOnLoop: boolean, reads: Promise<unknown>[]): Piece[] {
    const pieces: Piece[] = [];
    let wholeLoop: Piece | undefined;
    for (let left = wanted; left > 0;) {
      const buffer = this.slots[this.head];
      if (!buffer?.samples) break;
      const { start, end, isLooping } = buffer.info;
      const count = Math.min(left, end - start - this.offset);
      if (count > 0) {
        // A short loop comes round many times, and is read once.
        const isWholeLoop = isLooping && count === end - start;
        const piece = (isWholeLoop && wholeLoop) || this.read(buffer, buffer.samples, count, reads);
        if (isWholeLoop) wholeLoop = piece;
        pieces.push(piece);
      }
      left -= count;
      this.playedCount += count;
      this.offset += count;
      if (start + this.offset < end) break;
      this.offset = 0;
      if (!isLooping) this.consume();
      else if (count === 0) break;
      else if (resetsCountOnLoop) this.playedCount = 0;
    }
    return pieces;
  }

  private read({ info, context }: WaveBuffer, samples: Region, count: number, reads: Promise<unknown>[]): Piece {
    const piece: Piece = { start: info.start + this.offset, count, data: NO_BYTES, context: undefined };
    reads.push(samples.read(...byteRange(this.format, piece.start, count)).then((data) => (piece.data = data)));
    if (context && this.offset === 0) {
      reads.push(context.read(0, AdpcmContext.size).then((data) => (piece.context = data)));
    }
    return piece;
  }

  private consume(): void {
    const isEndOfStream = this.slots[this.head]?.info.isEndOfStream;
    if (isEndOfStream) this.playedCount = 0;
    this.expectsMore = !isEndOfStream;
    this.slots[this.head] = undefined;
    this.head = (this.head + 1) % WAVE_BUFFER_COUNT;
    this.offset = 0;
    this.consumedCount = (this.consumedCount + 1) >>> 0;
  }

  private locate(buffer: WaveBuffer, pools: Pools): boolean {
    const { address, size, start, end, contextAddress } = buffer.info;
    // The console compares the offsets with the size as if the voice were mono.
    const [, monoSize] = byteRange({ ...this.format, channelCount: 1 }, 0, end);
    if (start < 0 || end < start || monoSize > size) return pools.reject(address) ?? false;
    const hasContext = this.format.sampleFormat === SampleFormat.Adpcm && contextAddress !== 0;
    if (hasContext && this.revision >= Revision.AdpcmLoopContext) {
      buffer.context = pools.find(contextAddress, AdpcmContext.size);
      if (!buffer.context) return false;
    }
    buffer.samples = pools.find(address, Math.max(size, byteRange(this.format, 0, end)[1]));
    return buffer.samples !== undefined;
  }
}
