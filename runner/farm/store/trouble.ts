// What the errors of NATS mean to a farm's user.
import { ErrorCode, NatsError } from 'nats';
import { ConsoleError, reasonOf, UsageError } from '../../errors';

/** Something that may pass, so that the same request is worth repeating. */
export class FarmTrouble extends ConsoleError {}

/** JetStream's own error numbers. */
export const ApiCode = {
  AccountResourcesExceeded: 10002,
  ConsumerNotFound: 10014,
  InsufficientResources: 10023,
  StorageResourcesExceeded: 10047,
  StreamNotFound: 10059,
  WrongLastSequence: 10071,
  StoreFailed: 10077,
} as const;

const FULL: number[] = [
  ApiCode.AccountResourcesExceeded,
  ApiCode.InsufficientResources,
  ApiCode.StorageResourcesExceeded,
];
const REFUSALS: string[] = [
  ErrorCode.AuthorizationViolation,
  ErrorCode.AuthenticationExpired,
  ErrorCode.BadAuthentication,
  ErrorCode.BadCreds,
];
const UNAVAILABLE = 503;
const CONFLICT = '409';

export function apiCodeOf(error: unknown): number | undefined {
  return error instanceof NatsError ? error.api_error?.err_code : undefined;
}

export function explainFailedConnection(error: unknown, place: string): Error {
  const { code = '', message, chainedError } = error as NatsError;
  if (REFUSALS.includes(code)) {
    return new UsageError(`the farm at ${place} refuses these credentials; see ATOLL_FARM_TOKEN and --creds`);
  }
  if (code === ErrorCode.ServerOptionNotAvailable) return new UsageError(`the farm at ${place} does not offer TLS`);
  if (/TLS|SSL|CERT|SIGNATURE/.test(code))
    return new UsageError(`TLS with the farm at ${place} failed: ${message}; see --tls-ca and --tls-cert`);
  const reason = code === ErrorCode.Timeout ? 'no NATS server answers there' : reasonOf(chainedError ?? error);
  return new FarmTrouble(`cannot reach the farm at ${place}: ${reason}`);
}

/** Leaves alone an error that is not of NATS. */
export function explainFailedRequest(error: unknown, place: string): unknown {
  if (!(error instanceof NatsError)) return error;
  const { code, message, api_error: api } = error;
  if (FULL.includes(api?.err_code ?? 0) || /no space left/.test(message))
    return new FarmTrouble(`the storage of the farm at ${place} is full`);
  if (code === ErrorCode.Timeout || code === ErrorCode.Disconnect || code === CONFLICT)
    return new FarmTrouble(`the farm at ${place} does not answer`);
  if (code === ErrorCode.NoResponders || api?.code === UNAVAILABLE)
    return new FarmTrouble(`JetStream is not running at ${place}: it is off, starting, or out of disk`);
  return new ConsoleError(`the farm at ${place} refuses a request: ${api?.description ?? message}`, { cause: error });
}
