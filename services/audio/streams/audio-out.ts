import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { IAudioOut } from '#horizon/sysmodules/audio/streams';
import { checkVolume } from '../control/program-controls';
import type { Source } from '../mixer';
import { MAX_BLOCK, STEREO, toStereo } from '../samples';
import { BufferStream } from './buffer-stream';

type In = Inputs<typeof IAudioOut>;
type Out = Outputs<typeof IAudioOut>;

const NO_SAMPLES = new Float32Array();

export class AudioOut extends BufferStream implements Handler<typeof IAudioOut>, Source {
  private volume = 1;
  private playedCount = 0;
  /** The samples since the queue ran dry. */
  private gap = 0;
  /** What has been read of the first buffer and not yet played. A buffer is read as it plays, as by DMA. */
  private window: Float32Array = NO_SAMPLES;

  get ready(): number {
    return this.pending.length === 0 ? Infinity : this.window.length / STEREO;
  }

  async refill(): Promise<void> {
    const [buffer] = this.pending;
    if (!buffer) return;
    if (!buffer.region) return this.advance(buffer, 0);
    if (this.gap > 0) this.hardware.statistics.countUnderrun(this.gap);
    this.gap = 0;
    const count = Math.min(buffer.length - buffer.done, MAX_BLOCK);
    const data = await buffer.region.read(buffer.done * this.frameSize, count * this.frameSize);
    this.window = toStereo(new Int16Array(new Uint8Array(data).buffer), this.setup.channelCount);
  }

  play(count: number): Float32Array | undefined {
    const [buffer] = this.pending;
    if (!buffer) {
      if (this.playedCount > 0) this.gap += count;
      return undefined;
    }
    const samples = this.window.subarray(0, count * STEREO);
    this.window = this.window.subarray(count * STEREO);
    this.playedCount += count;
    this.advance(buffer, count);
    return this.volume === 1 ? samples : samples.map((sample) => sample * this.volume);
  }

  getPlayedSampleCount(): Promise<Out['GetPlayedSampleCount']> {
    return this.hardware.mixer.run(() => ({ count: this.playedCount }));
  }

  setVolume({ volume }: In['SetVolume']): Promise<void> {
    return this.hardware.mixer.run(() => void (this.volume = checkVolume(volume)));
  }

  getVolume(): Out['GetVolume'] {
    return { volume: this.volume };
  }

  protected joinMixer(): void {
    this.hardware.mixer.sources.add(this);
  }

  protected leaveMixer(): void {
    this.hardware.mixer.sources.delete(this);
    this.window = NO_SAMPLES;
    this.playedCount = 0;
    this.gap = 0;
  }
}
