// audren:u, and the devices that it plays on. update.ts has the format of RequestUpdate's buffers.
import { bool, f32, padding, u32, u64Number, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import {
  auto,
  bytes,
  clientProcessId,
  copyHandle,
  list,
  mapped,
  object,
  processHandle,
  text,
  transferMemoryHandle,
} from '../../ipc/parameters';
import { DeviceName } from './streams';

export const RendererParameters = struct({
  sampleRate: u32,
  sampleCount: u32,
  mixBufferCount: u32,
  submixCount: u32,
  voiceCount: u32,
  sinkCount: u32,
  effectCount: u32,
  performanceFrameCount: u32,
  _isVoiceDropEnabled: bool,
  _reserved: padding(1),
  renderingDevice: u8,
  isManual: bool,
  splitterCount: u32,
  _splitterDestinationCount: u32,
  _externalContextSize: u32,
  revision: u32,
});
export type RendererParameters = Value<typeof RendererParameters>;

const NO_DROPS = 'rendering takes no guest time, so no voice is ever dropped';
const update = (transfer: typeof mapped) => ({
  in: { input: transfer(bytes) },
  out: { output: transfer(bytes), performance: transfer(bytes) },
  partial: 'no performance metrics are written, and the I3DL2 reverb leaves its input dry',
});

export const IAudioRenderer = defineInterface('IAudioRenderer', {
  GetSampleRate: { id: 0, out: { sampleRate: u32 } },
  GetSampleCount: { id: 1, out: { sampleCount: u32 } },
  GetMixBufferCount: { id: 2, out: { mixBufferCount: u32 } },
  GetState: { id: 3, out: { state: u32 } },
  RequestUpdate: { id: 4, ...update(mapped) },
  Start: { id: 5 },
  Stop: { id: 6 },
  QuerySystemEvent: { id: 7, out: { event: copyHandle } },
  SetRenderingTimeLimit: { id: 8, in: { percent: u32 }, partial: NO_DROPS },
  GetRenderingTimeLimit: { id: 9, out: { percent: u32 } },
  RequestUpdateAuto: { id: 10, since: '3.0.0', ...update(auto) },
  ExecuteAudioRendererRendering: { id: 11, since: '3.0.0' },
  SetVoiceDropParameter: { id: 12, since: '15.0.0', in: { value: f32 }, partial: NO_DROPS },
  GetVoiceDropParameter: { id: 13, since: '15.0.0', out: { value: f32 } },
});

const event = { event: copyHandle };

export const IAudioDevice = defineInterface('IAudioDevice', {
  ListAudioDeviceName: { id: 0, out: { count: u32, names: mapped(list(DeviceName)) } },
  SetAudioDeviceOutputVolume: { id: 1, in: { volume: f32, name: mapped(text) } },
  GetAudioDeviceOutputVolume: { id: 2, in: { name: mapped(text) }, out: { volume: f32 } },
  GetActiveAudioDeviceName: { id: 3, out: { name: mapped(text) } },
  QueryAudioDeviceSystemEvent: { id: 4, out: event },
  GetActiveChannelCount: { id: 5, out: { channelCount: u32 } },
  ListAudioDeviceNameAuto: { id: 6, since: '3.0.0', out: { count: u32, names: auto(list(DeviceName)) } },
  SetAudioDeviceOutputVolumeAuto: { id: 7, since: '3.0.0', in: { volume: f32, name: auto(text) } },
  GetAudioDeviceOutputVolumeAuto: { id: 8, since: '3.0.0', in: { name: auto(text) }, out: { volume: f32 } },
  GetActiveAudioDeviceNameAuto: { id: 10, since: '3.0.0', out: { name: auto(text) } },
  QueryAudioDeviceInputEvent: { id: 11, since: '3.0.0', out: event },
  QueryAudioDeviceOutputEvent: { id: 12, since: '3.0.0', out: event },
  GetAudioSystemMasterVolumeSetting: {
    id: 13,
    since: '5.0.0',
    until: '13.0.0',
    in: { name: mapped(text) },
    out: { volume: f32 },
  },
  GetActiveAudioOutputDeviceName: { id: 13, since: '13.0.0', out: { name: mapped(text) } },
  ListAudioOutputDeviceName: { id: 14, since: '13.0.0', out: { count: u32, names: mapped(list(DeviceName)) } },
  AcquireAudioInputDeviceNotification: missing(15),
  ReleaseAudioInputDeviceNotification: missing(16),
  AcquireAudioOutputDeviceNotification: missing(17),
  ReleaseAudioOutputDeviceNotification: missing(18),
  SetAudioDeviceOutputVolumeAutoTuneEnabled: {
    id: 19,
    since: '18.0.0',
    in: { isEnabled: bool },
    partial: 'the setting is kept, and tunes nothing',
  },
  IsAudioDeviceOutputVolumeAutoTuneEnabled: { id: 20, since: '18.0.0', out: { isEnabled: bool } },
});

const client = { workBufferSize: u64Number, appletResourceUserId: u64Number, _processId: clientProcessId };
const opened = {
  out: { renderer: object(IAudioRenderer) },
  partial: 'splitters, and revisions after REV6, are refused',
};

export const IAudioRendererManager = defineInterface('IAudioRendererManager', {
  OpenAudioRenderer: {
    id: 0,
    in: { parameters: RendererParameters, ...client, workBuffer: transferMemoryHandle, process: processHandle },
    ...opened,
  },
  GetWorkBufferSize: {
    id: 1,
    in: { parameters: RendererParameters },
    out: { size: u64Number },
    partial: "the size grows as the console's does, but is not the same to the byte",
  },
  GetAudioDeviceService: { id: 2, in: { _appletResourceUserId: u64Number }, out: { device: object(IAudioDevice) } },
  OpenAudioRendererForManualExecution: {
    id: 3,
    since: '3.0.0',
    in: { parameters: RendererParameters, _workBufferAddress: u64Number, ...client, process: processHandle },
    ...opened,
  },
  GetAudioDeviceServiceWithRevisionInfo: {
    id: 4,
    since: '4.0.0',
    in: { revision: u32, _appletResourceUserId: u64Number },
    out: { device: object(IAudioDevice) },
  },
});
