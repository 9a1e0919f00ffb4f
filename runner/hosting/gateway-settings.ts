import type { FarmAddress } from '../farm/address';

/** The environment variable that holds a gateway's settings, as JSON. */
export const GATEWAY_SETTINGS = 'ATOLL_GATEWAY';

/** A gateway that is ready writes this and its port to standard error. */
export const LISTENING = 'listening on port';

export interface GatewaySettings {
  host: string;
  /** 0 picks a free one. */
  port: number;
  /** What every request must carry, if anything. */
  token?: string | undefined;
  /** A finished run to show, until the console has one of its own. */
  runFolder?: string | undefined;
  /** Whether the environment names a console to join. */
  hasConsole: boolean;
  /** The farm to show, with its credentials. */
  farm?: FarmAddress | undefined;
}
