import { defineResults } from '../result';

// Only the module's number is documented. The descriptions are those of ldn.
export const Lp2pResult = defineResults('lp2p', 231, {
  DeviceNotAvailable: 16,
  InvalidState: 32,
  NoActionFrame: 50,
  InvalidArgument: 96,
});
