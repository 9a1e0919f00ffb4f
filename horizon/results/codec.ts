import { defineResults } from '../result';

export const CodecResult = defineResults('codec', 111, {
  OpusBadArgument: 2,
  BufferTooSmall: 3,
  OpusInternalError: 4,
  InputDataTooSmall: 8,
  OpusInvalidPacket: 17,
  OutOfDecoders: 385,
  InvalidStreamCount: 1000,
  InvalidSampleRate: 1001,
  InvalidChannelCount: 1002,
});
