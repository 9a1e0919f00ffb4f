import { defineResults } from '../result';

export const HipcResult = defineResults('hipc', 11, {
  PointerBufferTooSmall: 141,
  OutOfDomains: 200,
  SessionClosed: 301,
  InvalidRequestSize: 402,
  UnknownCommandType: 403,
  InvalidCmifRequest: 420,
  TargetNotDomain: 491,
  DomainObjectNotFound: 492,
});
