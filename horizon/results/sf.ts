import { defineResults } from '../result';

export const SfResult = defineResults('sf', 10, {
  InvalidHeaderSize: 202,
  InvalidInHeader: 211,
  InvalidOutHeader: 212,
  UnknownCommandId: 221,
  InvalidOutRawSize: 232,
  InvalidNumInObjects: 235,
  InvalidNumOutObjects: 236,
  InvalidInObject: 239,
  TargetNotFound: 261,
  OutOfDomainEntries: 301,
});
