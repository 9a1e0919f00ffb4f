import { GaiError, HostError } from '#horizon/sysmodules/sockets/resolver';

/** A failed look-up, in the terms of both families of functions. */
export class LookupFailure {
  constructor(
    readonly gaiError: number,
    readonly hostError: number = HostError.NoRecovery,
    readonly errno = 0,
  ) {}
}

const ECANCELED = 125;

export const NOT_FOUND = new LookupFailure(GaiError.NoData, HostError.HostNotFound);
export const TRY_AGAIN = new LookupFailure(GaiError.Again, HostError.TryAgain);
export const CANCELED = new LookupFailure(GaiError.Again, HostError.Internal, ECANCELED);

const HOST_ERROR_TEXTS = [
  'Resolver Error 0 (no error)',
  'Unknown host',
  'Host name lookup failure',
  'Unknown server error',
  'No address associated with name',
];

const GAI_ERROR_TEXTS = [
  'Success',
  'Address family for hostname not supported',
  'Temporary failure in name resolution',
  'Invalid value for ai_flags',
  'Non-recoverable failure in name resolution',
  'ai_family not supported',
  'Memory allocation failure',
  'No address associated with hostname',
  'hostname nor servname provided, or not known',
  'servname not supported for ai_socktype',
  'ai_socktype not supported',
  'System error returned in errno',
  'Invalid value for hints',
  'Resolved protocol is unknown',
  'Argument buffer overflow',
];

export function describeHostError(error: number): string {
  return HOST_ERROR_TEXTS[error] ?? (error < 0 ? 'Resolver internal error' : 'Unknown resolver error');
}

export function describeGaiError(error: number): string {
  return GAI_ERROR_TEXTS[error] ?? 'Unknown error';
}
