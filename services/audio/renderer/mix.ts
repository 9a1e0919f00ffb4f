import { FINAL_MIX_ID, MAX_MIX_BUFFERS, type MixIn } from '#horizon/sysmodules/audio/update';
import { add, MAX_BLOCK, SAMPLE_RATE } from '../samples';
import { mixInto } from './block';

/** How much of the level at which a voice was cut off is left after each sample at 48 kHz. */
const DEPOP_DECAY = 0.962189;

/** The final mix or a submix: a buffer for each of its channels. */
export class Mix {
  buffers: Float32Array[] = [];
  private settings: MixIn | undefined;
  /** A voice that stops leaves its last level here to die away, in place of a click. */
  private readonly residues = new Float32Array(MAX_MIX_BUFFERS);

  get destinationId(): number | undefined {
    return this.settings?.destinationMixId;
  }

  get volume(): number {
    return this.settings?.volume ?? 0;
  }

  update(settings: MixIn): void {
    this.settings = settings.isUsed ? settings : undefined;
    const length = settings.isUsed ? settings.bufferCount : 0;
    if (length !== this.buffers.length) this.buffers = Array.from({ length }, () => new Float32Array(MAX_BLOCK));
  }

  leaveResidue(bufferIndex: number, level: number): void {
    add(this.residues, bufferIndex, level);
  }

  /** Starts a block. */
  clear(count: number, sampleRate: number): void {
    const decay = DEPOP_DECAY ** (SAMPLE_RATE / sampleRate);
    this.buffers.forEach((buffer, bufferIndex) => {
      buffer.fill(0, 0, count);
      let level = this.residues[bufferIndex] ?? 0;
      for (let index = 0; index < count && Math.abs(level) >= 1; index++) buffer[index] = level *= decay;
      this.residues[bufferIndex] = Math.abs(level) >= 1 ? level : 0;
    });
  }

  sendTo(destination: Mix, count: number): void {
    this.buffers.forEach((source, from) => {
      destination.buffers.forEach((into, to) => {
        mixInto(into, source, count, this.volume * (this.settings?.volumes[from]?.[to] ?? 0));
      });
    });
  }
}

/** The ids of the mixes that reach the final mix, each before its destination. One in a cycle never does. */
export function renderingOrder(mixes: Mix[]): number[] {
  const order = [FINAL_MIX_ID];
  for (const destination of order) {
    mixes.forEach((mix, id) => id !== FINAL_MIX_ID && mix.destinationId === destination && order.push(id));
  }
  return order.reverse();
}
