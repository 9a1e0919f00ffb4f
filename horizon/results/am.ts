import { defineResults } from '../result';

export const AmResult = defineResults('am', 128, {
  NoDataInChannel: 2,
  NoMessage: 3,
  LibraryAppletCanceled: 22,
  AppletLaunchFailed: 35,
  InvalidState: 500,
  StorageInUse: 502,
  OutOfBounds: 503,
  InvalidParameters: 506,
  WrongStorageType: 511,
  UnbalancedFatalSection: 512,
  OutOfMemory: 600,
});
