import { defineResults } from '../result';

// The console's codes for a misused request or profile are undocumented; those cases share InvalidArgument.
export const NifmResult = defineResults('nifm', 110, {
  Canceled: 112,
  NoAppletNeeded: 180,
  NoConnection: 300,
  NotSubmitted: 311,
  InvalidArgument: 350,
  NetworkCommunicationDisabled: 1111,
});
