import { alignUp } from '#horizon/binary/codec';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import { PAGE_SIZE } from '#horizon/svc/memory';
import type { IAudioRendererManager, RendererParameters } from '#horizon/sysmodules/audio/renderer';
import { MAX_CHANNELS, Revision, revisionNumber } from '#horizon/sysmodules/audio/update';
import { AudioDevice } from '../control/audio-device';
import { clientOf } from '../control/program-controls';
import type { Hardware } from '../hardware';
import { SessionLimit } from '../session-limit';
import { AudioRenderer } from './audio-renderer';
import { FRAMES_PER_SECOND } from './block';
import { Graph } from './graph';

type In = Inputs<typeof IAudioRendererManager>;
type Out = Outputs<typeof IAudioRendererManager>;

const SAMPLE_RATES = [32_000, 48_000];
const MAX_RENDERERS = 2;
const MAX_VOICES = 1024;
/** Of mix buffers, of submixes, of effects and of sinks. */
const MAX_NODES = 256;

/** Roughly what the console keeps in the work buffer. Atoll keeps nothing there. */
const WorkSize = { Commands: 0x18000, Voice: 0x600, Effect: 0x4c0, Mix: 0x940, Sink: 0x170, Sample: 4 } as const;

/** audren:u */
export class RendererManager implements Handler<typeof IAudioRendererManager> {
  private readonly limit = new SessionLimit(MAX_RENDERERS);

  constructor(private readonly hardware: Hardware) {}

  getWorkBufferSize({ parameters }: In['GetWorkBufferSize']): Out['GetWorkBufferSize'] {
    this.check(parameters);
    const size =
      WorkSize.Commands +
      WorkSize.Voice * parameters.voiceCount +
      WorkSize.Effect * parameters.effectCount +
      WorkSize.Mix * (parameters.submixCount + 1) +
      WorkSize.Sink * parameters.sinkCount +
      WorkSize.Sample * parameters.sampleCount * (parameters.mixBufferCount + MAX_CHANNELS);
    return { size: alignUp(size, PAGE_SIZE) };
  }

  openAudioRenderer({ workBuffer, ...request }: In['OpenAudioRenderer']): Out['OpenAudioRenderer'] {
    const workBufferSize = Math.min(request.workBufferSize, workBuffer.size);
    const opened = this.open({ ...request, workBufferSize }, () => workBuffer.close());
    workBuffer.keep();
    return opened;
  }

  openAudioRendererForManualExecution(request: In['OpenAudioRendererForManualExecution']): Out['OpenAudioRenderer'] {
    return this.open({ ...request, parameters: { ...request.parameters, isManual: true } });
  }

  getAudioDeviceService(): Out['GetAudioDeviceService'] {
    return { device: new AudioDevice(this.hardware, Revision.First) };
  }

  getAudioDeviceServiceWithRevisionInfo(
    input: In['GetAudioDeviceServiceWithRevisionInfo'],
  ): Out['GetAudioDeviceService'] {
    return { device: new AudioDevice(this.hardware, revisionNumber(input.revision)) };
  }

  private open(request: In['OpenAudioRendererForManualExecution'], release?: () => void): Out['OpenAudioRenderer'] {
    if (request.workBufferSize < this.getWorkBufferSize(request).size) throw AudioResult.WorkBufferTooSmall;
    const { parameters, process } = request;
    const { system, statistics } = this.hardware;
    const giveBack = this.limit.take();
    const onClose = (): void => {
      giveBack();
      release?.();
    };
    const host = { statistics, reportUnimplemented: (what: string) => system.reportUnimplemented(what) };
    const graph = new Graph(parameters, process.keep(), host);
    const client = clientOf('renderer', request);
    return { renderer: new AudioRenderer(this.hardware, { client, parameters, graph, onClose }) };
  }

  private check(parameters: RendererParameters): void {
    const { sampleRate, sampleCount, mixBufferCount, submixCount, effectCount, sinkCount } = parameters;
    const revision = revisionNumber(parameters.revision);
    if (!Number.isInteger(revision) || revision < Revision.First) throw AudioResult.OperationFailed;
    if (revision > Revision.Last) this.refuse(`revision ${revision}`);
    if (parameters.splitterCount > 0) this.refuse('splitters');
    if (!SAMPLE_RATES.includes(sampleRate)) throw AudioResult.InvalidSampleRate;
    const isValid =
      sampleCount * FRAMES_PER_SECOND === sampleRate &&
      parameters.voiceCount <= MAX_VOICES &&
      Math.max(mixBufferCount, submixCount, effectCount, sinkCount) <= MAX_NODES;
    if (!isValid) throw AudioResult.OperationFailed;
  }

  private refuse(what: string): never {
    this.hardware.system.reportUnimplemented(`audren: ${what}`);
    throw AudioResult.NotSupported;
  }
}
