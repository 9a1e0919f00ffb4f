import { defineResults } from '../result';

export const LdnResult = defineResults('ldn', 203, {
  DeviceNotAvailable: 16,
  InvalidState: 32,
  NodeNotFound: 48,
  // The console's code for this is undocumented.
  NoActionFrame: 50,
  ConnectFailed: 64,
  NetworkNotFound: 65,
  ConnectTimedOut: 66,
  ConnectRejected: 67,
  InvalidArgument: 96,
  ForeignCommunicationId: 97,
  VersionTooLow: 113,
  VersionTooHigh: 114,
  NodeCountLimit: 144,
});
