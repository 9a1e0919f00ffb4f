import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import type { IAudioRenderer, RendererParameters } from '#horizon/sysmodules/audio/renderer';
import { StreamState } from '#horizon/sysmodules/audio/streams';
import { SECOND } from '#horizon/time';
import type { Event } from '#runtime/handles';
import type { Timer } from '#runtime/timers';
import type { Client } from '../control/program-controls';
import type { Hardware } from '../hardware';
import type { Source } from '../mixer';
import { STEREO } from '../samples';
import { FRAMES_PER_SECOND, OUTPUT_FRAME_LENGTH } from './block';
import type { Graph } from './graph';

type In = Inputs<typeof IAudioRenderer>;
type Out = Outputs<typeof IAudioRenderer>;

const WHOLE_FRAME_PERCENT = 100;
const FRAME_NS = SECOND / FRAMES_PER_SECOND;
/** Longer than a video frame, so that a client which updates with each of those is all that wakes the renderer. */
const MAX_LAG_FRAMES = 4;

export interface RendererSetup {
  client: Client;
  parameters: RendererParameters;
  graph: Graph;
  onClose(): void;
}

/**
 * Paces a graph by the guest's clock. A frame counts as rendered once it starts to play, but the work may lag until the
 * client's next update, which is its only way to find out.
 */
export class AudioRenderer implements Handler<typeof IAudioRenderer>, Source {
  readonly requestUpdateAuto = this.requestUpdate;

  readonly client: Client;
  private readonly frameEvent: Event;
  private frameTimer: Timer | undefined;
  private catchUpTimer: Timer | undefined;
  private isStarted = false;
  private rendered: Float32Array = new Float32Array();
  // Rendering takes no guest time, so neither of these ever makes a voice drop.
  private timeLimitPercent = WHOLE_FRAME_PERCENT;
  private voiceDropParameter = 1;

  constructor(
    private readonly hardware: Hardware,
    private readonly setup: RendererSetup,
  ) {
    this.client = setup.client;
    this.frameEvent = hardware.system.createEvent();
  }

  get ready(): number {
    return this.rendered.length / STEREO;
  }

  async refill(wanted: number): Promise<void> {
    this.rendered = await this.setup.graph.render(Math.floor(wanted / OUTPUT_FRAME_LENGTH) + 1);
  }

  play(count: number): Float32Array {
    const samples = this.rendered.subarray(0, count * STEREO);
    this.rendered = this.rendered.subarray(count * STEREO);
    return samples;
  }

  schedule(nextFrameNs: number): void {
    const { system, mixer } = this.hardware;
    this.catchUpTimer?.cancel();
    if (nextFrameNs === Infinity) {
      this.frameTimer?.cancel();
      this.frameTimer = undefined;
      return;
    }
    const delayNs = nextFrameNs - system.now;
    this.frameTimer ??= system.timers.pulse(this.frameEvent, FRAME_NS, delayNs);
    const lagNs = this.setup.graph.writesToClient ? 0 : MAX_LAG_FRAMES * FRAME_NS;
    const options = { background: true, firstDelayNs: delayNs + lagNs };
    this.catchUpTimer = system.timers.every(FRAME_NS + lagNs, () => mixer.wake(), options);
  }

  getSampleRate(): Out['GetSampleRate'] {
    return this.setup.parameters;
  }

  getSampleCount(): Out['GetSampleCount'] {
    return this.setup.parameters;
  }

  getMixBufferCount(): Out['GetMixBufferCount'] {
    return this.setup.parameters;
  }

  getState(): Out['GetState'] {
    return { state: this.isStarted ? StreamState.Started : StreamState.Stopped };
  }

  requestUpdate({ input, outputCapacity }: In['RequestUpdate']): Promise<Out['RequestUpdate']> {
    return this.hardware.mixer.run(async () => ({
      output: await this.setup.graph.update(input, outputCapacity, this.isStarted),
      performance: new Uint8Array(),
    }));
  }

  start(): Promise<void> {
    const { mixer } = this.hardware;
    return mixer.run(() => {
      this.isStarted = true;
      if (!this.setup.parameters.isManual) mixer.sources.add(this);
    });
  }

  stop(): Promise<void> {
    return this.hardware.mixer.run(() => this.halt());
  }

  querySystemEvent(): Out['QuerySystemEvent'] {
    if (this.setup.parameters.isManual) throw AudioResult.NotSupported;
    return { event: this.frameEvent };
  }

  /** Renders one frame, which only a circular-buffer sink receives. */
  executeAudioRendererRendering(): Promise<void> {
    return this.hardware.mixer.run(async () => {
      if (!this.setup.parameters.isManual) throw AudioResult.NotSupported;
      if (!this.isStarted) throw AudioResult.InvalidExecutionMode;
      await this.setup.graph.render(1);
    });
  }

  setRenderingTimeLimit({ percent }: In['SetRenderingTimeLimit']): void {
    if (percent > WHOLE_FRAME_PERCENT) throw AudioResult.OperationFailed;
    this.timeLimitPercent = percent;
  }

  getRenderingTimeLimit(): Out['GetRenderingTimeLimit'] {
    return { percent: this.timeLimitPercent };
  }

  setVoiceDropParameter({ value }: In['SetVoiceDropParameter']): void {
    this.voiceDropParameter = value;
  }

  getVoiceDropParameter(): Out['GetVoiceDropParameter'] {
    return { value: this.voiceDropParameter };
  }

  dispose(): void {
    this.setup.onClose();
    void this.hardware.mixer.run(() => {
      this.halt();
      this.frameEvent.close();
      this.setup.graph.close();
    });
  }

  private halt(): void {
    this.isStarted = false;
    this.schedule(Infinity);
    this.hardware.mixer.sources.delete(this);
    this.rendered = new Float32Array();
  }
}
