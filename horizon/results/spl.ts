import { defineResults } from '../result';

export const SplResult = defineResults('spl', 26, {
  SecureMonitorNotSupported: 1,
  SecureMonitorInvalidArgument: 2,
  SecureMonitorNotInitialized: 7,
  InvalidBufferSize: 100,
  DecryptionFailed: 102,
  NoAvailableKeySlot: 104,
  InvalidKeySlot: 105,
  BootReasonAlreadyInitialized: 106,
  BootReasonNotInitialized: 107,
  InvalidArgument: 108,
});
