import { defineResults } from '../result';

export const TimeResult = defineResults('time', 116, {
  PermissionDenied: 1,
  ClockMismatch: 102,
  NotComparable: 200,
  Overflowed: 201,
  OutOfRange: 902,
  TimeZoneConversionFailed: 903,
  TimeZoneNotFound: 989,
  NotImplemented: 990,
});
