import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import {
  SampleFormat,
  StreamState,
  type IAudioInManager,
  type IAudioOutManager,
  type IFinalOutputRecorderManager,
} from '#horizon/sysmodules/audio/streams';
import { clientOf } from '../control/program-controls';
import type { Hardware } from '../hardware';
import { SAMPLE_RATE, STEREO, SURROUND } from '../samples';
import { SessionLimit } from '../session-limit';
import { AudioOut } from './audio-out';
import type { StreamSetup } from './buffer-stream';
import { AudioIn, FinalOutputRecorder } from './capture';

type In = Inputs<typeof IAudioOutManager> & Inputs<typeof IAudioInManager> & Inputs<typeof IFinalOutputRecorderManager>;
type Out = Outputs<typeof IAudioOutManager> &
  Outputs<typeof IAudioInManager> &
  Outputs<typeof IFinalOutputRecorderManager>;
type Opened<Stream> = Omit<Out['OpenFinalOutputRecorder'], 'stream'> & { stream: Stream };

const OUTPUT_NAME = 'DeviceOut';
const INPUT_NAME = 'BuiltInHeadset';
/** 0 asks for the default, and a client that asks for mono gets stereo. */
const CHANNEL_COUNTS = [0, 1, STEREO, SURROUND];

function listed(name: string, capacity: number): Out['ListAudioOuts'] {
  return { count: Math.min(1, capacity), names: [name] };
}

function checkName(asked: string, name: string): { name: string } {
  if (asked !== '' && asked !== name) throw AudioResult.DeviceNotFound;
  return { name };
}

/** audout:u, audin:u and audrec:u */
export class StreamManager {
  readonly listAudioOutsAuto = this.listAudioOuts;
  readonly openAudioOutAuto = this.openAudioOut;
  readonly listAudioInsAuto = this.listAudioIns;
  readonly openAudioInAuto = this.openAudioIn;
  readonly openAudioInProtocolSpecified = this.openAudioIn;

  private readonly limits = { out: new SessionLimit(12), in: new SessionLimit(4), recorder: new SessionLimit(2) };

  constructor(private readonly hardware: Hardware) {}

  listAudioOuts({ namesCapacity }: In['ListAudioOuts']): Out['ListAudioOuts'] {
    return listed(OUTPUT_NAME, namesCapacity);
  }

  listAudioIns({ namesCapacity }: In['ListAudioIns']): Out['ListAudioIns'] {
    return listed(INPUT_NAME, namesCapacity);
  }

  listAudioInsAutoFiltered(input: In['ListAudioInsAutoFiltered']): Out['ListAudioInsAutoFiltered'] {
    return this.hardware.microphone.isConnected ? this.listAudioIns(input) : { count: 0, names: [] };
  }

  openAudioOut(request: In['OpenAudioOut']): Out['OpenAudioOut'] {
    return { ...checkName(request.name, OUTPUT_NAME), ...this.open('out', AudioOut, request) };
  }

  openAudioIn(request: In['OpenAudioIn']): Out['OpenAudioIn'] {
    return { ...checkName(request.name, INPUT_NAME), ...this.open('in', AudioIn, request) };
  }

  openFinalOutputRecorder(request: In['OpenFinalOutputRecorder']): Out['OpenFinalOutputRecorder'] {
    return this.open('recorder', FinalOutputRecorder, request);
  }

  private open<Stream>(
    kind: keyof StreamManager['limits'],
    StreamClass: new (hardware: Hardware, setup: StreamSetup) => Stream,
    request: In['OpenFinalOutputRecorder'],
  ): Opened<Stream> {
    if (request.sampleRate !== 0 && request.sampleRate !== SAMPLE_RATE) throw AudioResult.InvalidSampleRate;
    if (!CHANNEL_COUNTS.includes(request.channelCount)) throw AudioResult.InvalidChannelCount;
    const channelCount = Math.max(request.channelCount, STEREO);
    const onClose = this.limits[kind].take();
    const setup = { client: clientOf(kind, request), process: request.process.keep(), channelCount, onClose };
    const format = { sampleRate: SAMPLE_RATE, channelCount, sampleFormat: SampleFormat.PcmInt16 };
    return { ...format, state: StreamState.Stopped, stream: new StreamClass(this.hardware, setup) };
  }
}
