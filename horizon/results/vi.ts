import { defineResults } from '../result';

export const ViResult = defineResults('vi', 114, {
  OperationFailed: 1,
  PermissionDenied: 5,
  NotSupported: 6,
  NotFound: 7,
});
