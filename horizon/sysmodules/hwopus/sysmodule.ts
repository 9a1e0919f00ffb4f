import { bool, byteArray, s32, u32, u32BigEndian, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface } from '../../ipc/interface';
import { bytes, mapped, object, pointer, transferMemoryHandle } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

/** What comes before each packet. */
export const OpusPacketHeader = struct({ size: u32BigEndian, _finalRange: u32BigEndian });

const format = { sampleRate: s32, channelCount: s32 };
const streams = { streamCount: s32, stereoStreamCount: s32 };
const flags = { usesLargeFrames: bool, _reserved: byteArray(7) };
const mapping = { channelMapping: byteArray(0x100) };

const Parameters = struct(format);
const ParametersEx = struct({ ...format, ...flags });
const MultiStreamParameters = pointer(struct({ ...format, ...streams, ...mapping }));
const MultiStreamParametersEx = pointer(struct({ ...format, ...streams, ...flags, ...mapping }));

const decoded = { consumedSize: s32, sampleCount: s32, pcm: mapped(bytes) };
const untimed = { in: { input: mapped(bytes) }, out: decoded };
const timed = { in: untimed.in, out: { ...decoded, timeTakenUs: u64Number } };
const resetting = { in: { reset: bool, input: mapped(bytes) }, out: timed.out };

export const IHardwareOpusDecoder = defineInterface('IHardwareOpusDecoder', {
  DecodeInterleavedOld: { id: 0, ...untimed },
  SetContext: { id: 1, in: { context: mapped(bytes) } },
  DecodeInterleavedForMultiStreamOld: { id: 2, since: '3.0.0', ...untimed },
  SetContextForMultiStream: { id: 3, since: '3.0.0', in: { context: mapped(bytes) } },
  DecodeInterleavedWithPerfOld: { id: 4, since: '4.0.0', ...timed },
  DecodeInterleavedForMultiStreamWithPerfOld: { id: 5, since: '4.0.0', ...timed },
  DecodeInterleavedWithPerfAndResetOld: { id: 6, since: '6.0.0', ...resetting },
  DecodeInterleavedForMultiStreamWithPerfAndResetOld: { id: 7, since: '6.0.0', ...resetting },
  DecodeInterleaved: { id: 8, since: '7.0.0', ...resetting },
  DecodeInterleavedForMultiStream: { id: 9, since: '7.0.0', ...resetting },
});

const workBuffer = { workBufferSize: u32, workBuffer: transferMemoryHandle };
const opened = { decoder: object(IHardwareOpusDecoder) };
const size = { size: u32 };

export const IHardwareOpusDecoderManager = defineInterface('IHardwareOpusDecoderManager', {
  OpenHardwareOpusDecoder: { id: 0, in: { parameters: Parameters, ...workBuffer }, out: opened },
  GetWorkBufferSize: { id: 1, in: { parameters: Parameters }, out: size },
  OpenHardwareOpusDecoderForMultiStream: {
    id: 2,
    since: '3.0.0',
    in: { parameters: MultiStreamParameters, ...workBuffer },
    out: opened,
  },
  GetWorkBufferSizeForMultiStream: { id: 3, since: '3.0.0', in: { parameters: MultiStreamParameters }, out: size },
  OpenHardwareOpusDecoderEx: { id: 4, since: '12.0.0', in: { parameters: ParametersEx, ...workBuffer }, out: opened },
  GetWorkBufferSizeEx: { id: 5, since: '12.0.0', in: { parameters: ParametersEx }, out: size },
  OpenHardwareOpusDecoderForMultiStreamEx: {
    id: 6,
    since: '12.0.0',
    in: { parameters: MultiStreamParametersEx, ...workBuffer },
    out: opened,
  },
  GetWorkBufferSizeForMultiStreamEx: { id: 7, since: '12.0.0', in: { parameters: MultiStreamParametersEx }, out: size },
  GetWorkBufferSizeExEx: { id: 8, since: '16.0.0', in: { parameters: ParametersEx }, out: size },
  GetWorkBufferSizeForMultiStreamExEx: {
    id: 9,
    since: '16.0.0',
    in: { parameters: MultiStreamParametersEx },
    out: size,
  },
});

export default defineSysmodule({ name: 'hwopus', ports: { hwopus: IHardwareOpusDecoderManager } });
