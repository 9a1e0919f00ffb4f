// audout, audin and audrec: queues of the client's buffers, which are played or filled and then released.
import { bool, f32, padding, string, u16, u32, u64, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, clientProcessId, copyHandle, list, mapped, object, processHandle, text } from '../../ipc/parameters';

export const DeviceName = string(0x100);
export const StreamState = { Started: 0, Stopped: 1 } as const;
export const SampleFormat = { PcmInt16: 2, PcmFloat: 5, Adpcm: 6 } as const;

const bufferFields = { _next: u64, address: u64Number, capacity: u64Number, size: u64Number, _offset: u64 };
export const AudioBuffer = struct(bufferFields);
const RecorderBuffer = struct({ _releasedNs: u64, ...bufferFields });

type Transfer = typeof mapped;

const streamControl = {
  GetState: { id: 0, out: { state: u32 } },
  Start: { id: 1 },
  Stop: { id: 2 },
  RegisterBufferEvent: { id: 4, out: { event: copyHandle } },
  ContainsBuffer: { id: 6, in: { tag: u64 }, out: { isContained: bool } },
} as const;

const append = (transfer: Transfer) => ({ in: { tag: u64, buffer: transfer(AudioBuffer) } });
const released = (transfer: Transfer) => ({ out: { count: u32, tags: transfer(list(u64)) } });

export const IAudioOut = defineInterface('IAudioOut', {
  ...streamControl,
  AppendBuffer: { id: 3, ...append(mapped) },
  GetReleasedBuffers: { id: 5, ...released(mapped) },
  AppendBufferAuto: { id: 7, since: '3.0.0', ...append(auto) },
  GetReleasedBuffersAuto: { id: 8, since: '3.0.0', ...released(auto) },
  GetBufferCount: { id: 9, since: '4.0.0', out: { count: u32 } },
  GetPlayedSampleCount: { id: 10, since: '4.0.0', out: { count: u64Number } },
  FlushBuffers: { id: 11, since: '4.0.0', out: { hadPending: bool } },
  SetVolume: { id: 12, since: '6.0.0', in: { volume: f32 } },
  GetVolume: { id: 13, since: '6.0.0', out: { volume: f32 } },
});

export const IAudioIn = defineInterface('IAudioIn', {
  ...streamControl,
  AppendBuffer: { id: 3, ...append(mapped) },
  GetReleasedBuffers: { id: 5, ...released(mapped) },
  AppendUacInBuffer: missing(7),
  AppendBufferAuto: { id: 8, since: '3.0.0', ...append(auto) },
  GetReleasedBuffersAuto: { id: 9, since: '3.0.0', ...released(auto) },
  AppendUacInBufferAuto: missing(10),
  GetBufferCount: { id: 11, since: '4.0.0', out: { count: u32 } },
  SetDeviceGain: { id: 12, since: '4.0.0', in: { gain: f32 } },
  GetDeviceGain: { id: 13, since: '4.0.0', out: { gain: f32 } },
  FlushBuffers: { id: 14, since: '6.0.0', out: { hadPending: bool } },
});

const recorded = (transfer: Transfer) => ({ out: { ...released(transfer).out, releasedNs: u64Number } });

export const IFinalOutputRecorder = defineInterface('IFinalOutputRecorder', {
  ...streamControl,
  AppendBuffer: { id: 3, in: { tag: u64, buffer: mapped(RecorderBuffer) } },
  GetReleasedBuffers: { id: 5, ...recorded(mapped) },
  GetBufferEndTime: { id: 7, in: { tag: u64 }, out: { releasedNs: u64Number } },
  AppendBufferAuto: { id: 8, since: '3.0.0', in: { tag: u64, buffer: auto(RecorderBuffer) } },
  GetReleasedBuffersAuto: { id: 9, since: '3.0.0', ...recorded(auto) },
  FlushBuffers: { id: 10, since: '6.0.0', out: { hadPending: bool } },
  AttachWorkBuffer: missing(11),
});

const format = { sampleRate: u32, channelCount: u16, _reserved: padding(2) };
const client = { appletResourceUserId: u64Number, process: processHandle };
const actualFormat = { sampleRate: u32, channelCount: u32, sampleFormat: u32, state: u32 };

const names = (transfer: Transfer) => ({ out: { count: u32, names: transfer(list(DeviceName)) } });
const open = <I>(transfer: Transfer, table: I) => ({
  in: { ...format, ...client, _processId: clientProcessId, name: transfer(text) },
  out: { ...actualFormat, stream: object(table), name: transfer(text) },
});

export const IAudioOutManager = defineInterface('IAudioOutManager', {
  ListAudioOuts: { id: 0, ...names(mapped) },
  OpenAudioOut: { id: 1, ...open(mapped, IAudioOut) },
  ListAudioOutsAuto: { id: 2, since: '3.0.0', ...names(auto) },
  OpenAudioOutAuto: { id: 3, since: '3.0.0', ...open(auto, IAudioOut) },
});

const openAudioIn = open(mapped, IAudioIn);

export const IAudioInManager = defineInterface('IAudioInManager', {
  ListAudioIns: { id: 0, ...names(mapped) },
  OpenAudioIn: { id: 1, ...openAudioIn },
  ListAudioInsAuto: { id: 2, since: '3.0.0', ...names(auto) },
  OpenAudioInAuto: { id: 3, since: '3.0.0', ...open(auto, IAudioIn) },
  ListAudioInsAutoFiltered: { id: 4, since: '3.0.0', ...names(auto) },
  // The protocol chooses among USB microphones, of which there are none.
  OpenAudioInProtocolSpecified: {
    id: 5,
    since: '5.0.0',
    in: { _protocol: u64, ...openAudioIn.in },
    out: openAudioIn.out,
  },
});

export const IFinalOutputRecorderManager = defineInterface('IFinalOutputRecorderManager', {
  OpenFinalOutputRecorder: {
    id: 0,
    in: { ...format, ...client },
    out: { ...actualFormat, stream: object(IFinalOutputRecorder) },
  },
});
