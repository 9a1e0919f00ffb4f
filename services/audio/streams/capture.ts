// The streams that fill their client's buffers. What sounds while they have no buffer is lost.
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import type { IAudioIn, IFinalOutputRecorder } from '#horizon/sysmodules/audio/streams';
import { checkVolume } from '../control/program-controls';
import type { Listener } from '../mixer';
import { bytesOf, MAX_BLOCK, STEREO, toPcm } from '../samples';
import { BufferStream } from './buffer-stream';

type In = Inputs<typeof IAudioIn> & Pick<Inputs<typeof IFinalOutputRecorder>, 'GetBufferEndTime'>;
type Out = Outputs<typeof IAudioIn> & Pick<Outputs<typeof IFinalOutputRecorder>, 'GetBufferEndTime'>;

abstract class Capture extends BufferStream implements Listener {
  /** Interleaved stereo, or undefined for silence. */
  protected abstract sound(count: number, mix: Float32Array | undefined): Float32Array | undefined;

  get ready(): number {
    const [buffer] = this.pending;
    return buffer ? Math.min(buffer.length - buffer.done, MAX_BLOCK) : Infinity;
  }

  /** Only an empty buffer has nothing ready. */
  refill(): void {
    if (this.pending[0]) this.advance(this.pending[0], 0);
  }

  hear(count: number, mix: Float32Array | undefined): void {
    const [buffer] = this.pending;
    if (!buffer) return;
    const { channelCount } = this.setup;
    const pcm = new Int16Array(count * channelCount);
    this.sound(count, mix)?.forEach((sample, index) => {
      pcm[Math.floor(index / STEREO) * channelCount + (index % STEREO)] = toPcm(sample);
    });
    buffer.region?.write(buffer.done * this.frameSize, bytesOf(pcm));
    this.advance(buffer, count);
  }

  protected joinMixer(): void {
    this.hardware.mixer.listeners.add(this);
  }

  protected leaveMixer(): void {
    this.hardware.mixer.listeners.delete(this);
  }
}

export class AudioIn extends Capture implements Handler<typeof IAudioIn> {
  private gain = 1;

  setDeviceGain({ gain }: In['SetDeviceGain']): Promise<void> {
    return this.hardware.mixer.run(() => void (this.gain = checkVolume(gain)));
  }

  getDeviceGain(): Out['GetDeviceGain'] {
    return { gain: this.gain };
  }

  protected sound(count: number): Float32Array {
    const { microphone, mixer, controls } = this.hardware;
    const picked = microphone.read(mixer.position, count).map((sample) => sample * this.gain);
    const samples = new Float32Array(picked.length);
    controls.find(this.client).mix(samples, picked, mixer.position, 'volume');
    return samples;
  }
}

export class FinalOutputRecorder extends Capture implements Handler<typeof IFinalOutputRecorder> {
  /** The time is known from a buffer's release until the client takes it back. */
  getBufferEndTime({ tag }: In['GetBufferEndTime']): Out['GetBufferEndTime'] {
    const buffer = this.released.find((candidate) => candidate.tag === tag);
    if (!buffer) throw AudioResult.OperationFailed;
    return { releasedNs: buffer.releasedNs };
  }

  protected sound(_count: number, mix: Float32Array | undefined): Float32Array | undefined {
    return mix;
  }
}
