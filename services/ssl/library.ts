import type { Client } from '#horizon/ipc/interface';
import type { SeededRandom } from '#horizon/random';
import { SslResult } from '#horizon/results/ssl';
import { IClient } from '#horizon/sysmodules/sockets/bsd';
import type { System } from '#runtime/system';
import { TrustStore } from './pki/trust-store';
import { SecureContexts } from './tls/secure-contexts';
import { SessionCache } from './tls/session-cache';

const MAX_CONTEXTS = 64;
const MAX_CONNECTIONS = 64;
/** Sysmodules run on the last core. */
const SYSTEM_CORE_MASK = 0b1000n;

/** Counts objects of a kind, up to a limit. */
export class Quota {
  count = 0;

  constructor(private readonly limit: number) {}

  take(): void {
    if (this.count === this.limit) throw SslResult.TooManyObjects;
    this.count++;
  }

  giveBack(): void {
    this.count--;
  }
}

/** What all clients share. */
export class Library {
  readonly contexts = new Quota(MAX_CONTEXTS);
  readonly connections = new Quota(MAX_CONNECTIONS);
  readonly sessions = new SessionCache();
  readonly trustStore: TrustStore;
  readonly secureContexts: SecureContexts;
  readonly random: SeededRandom;
  coreMask = SYSTEM_CORE_MASK;
  private bsdSession: Promise<Client<typeof IClient>> | undefined;

  constructor(readonly system: System) {
    this.trustStore = new TrustStore(system.settings.network?.authorities ?? []);
    this.secureContexts = new SecureContexts(this.trustStore);
    this.random = system.createRandom('ssl');
  }

  bsd(): Promise<Client<typeof IClient>> {
    return (this.bsdSession ??= this.system.connect('bsd:s', IClient));
  }
}
