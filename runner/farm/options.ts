// The flags that the farm's commands share.
import { Option } from 'commander';
import { duration } from '../options/values';

export interface AccessOptions {
  farm?: string;
  creds?: string;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export interface ClientOptions extends AccessOptions {
  /** In nanoseconds. */
  patience: number;
  cache?: boolean;
  label?: string;
  suiteName?: string;
}

export function accessOptions(): Option[] {
  return [
    new Option('--creds <file>', 'a NATS credentials file for the farm').env('ATOLL_FARM_CREDS'),
    new Option('--tls-ca <file>', "the authority of the farm's certificate").env('ATOLL_FARM_TLS_CA'),
    new Option('--tls-cert <file>', "this side's certificate on the farm").env('ATOLL_FARM_TLS_CERT'),
    new Option('--tls-key <file>', "that certificate's key").env('ATOLL_FARM_TLS_KEY'),
  ];
}

export function patienceOption(): Option {
  return new Option('--patience <time>', 'give up on a farm that is away, full or without workers for this long')
    .env('ATOLL_FARM_PATIENCE')
    .argParser(duration)
    .default(duration('5m'), '5m');
}

export function submitOptions(): Option[] {
  return [
    new Option('--no-cache', 'on a farm, run even the cases whose results it has'),
    new Option('--label <text>', "what a farm's history calls this build (default: git's description)").env(
      'ATOLL_FARM_LABEL',
    ),
    new Option('--suite-name <text>', "what a farm's history calls these cases (default: their folder and file)"),
    patienceOption(),
  ];
}
