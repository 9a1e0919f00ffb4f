import { defineResults } from '../result';

export const NfpResult = defineResults('nfp', 115, {
  DeviceNotFound: 64,
  InvalidArgument: 65,
  WrongApplicationAreaSize: 68,
  WrongDeviceState: 73,
  NotInitialized: 77,
  TagRemoved: 97,
  NotRegistered: 120,
  NoApplicationArea: 128,
  WrongAccessId: 152,
  ApplicationAreaExists: 168,
});
