import { defineResults } from '../result';

export const AudioResult = defineResults('audio', 153, {
  DeviceNotFound: 1,
  OperationFailed: 2,
  InvalidSampleRate: 3,
  WorkBufferTooSmall: 4,
  OutOfSessions: 5,
  BufferCountReached: 8,
  InvalidChannelCount: 10,
  InvalidUpdateInfo: 41,
  InvalidAddressInfo: 42,
  NotSupported: 513,
  InvalidExecutionMode: 514,
});
