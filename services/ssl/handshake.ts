import { isIP } from 'node:net';
import type { Result } from '#horizon/result';
import { SslResult } from '#horizon/results/ssl';
import { ConnectionOption, RenegotiationMode, SessionCacheMode } from '#horizon/sysmodules/ssl/types';
import type { SslContext } from './context';
import { verify, type Credentials } from './pki/verify';
import type { ConnectionSettings } from './settings';
import type { BsdSocket } from './tls/bsd-socket';
import { Channel, type Patience } from './tls/channel';
import { Engine, type Agreement } from './tls/engine';
import { keyOf, type Profile } from './tls/secure-contexts';
import type { CachedSession } from './tls/session-cache';

/** A connection's handshake, over as many calls as it takes, and the verdict on the server. */
export class Handshake {
  readonly channel: Channel;
  /** Known once the server has shown them. */
  credentials: Credentials | undefined;
  /** Undefined until the server has been judged. */
  errors: Result[] | undefined;
  private readonly cacheKey: string | undefined;
  private readonly offered: CachedSession | undefined;
  private latestSession: Buffer | undefined;

  constructor(
    private readonly context: SslContext,
    private readonly settings: ConnectionSettings,
    socket: BsdSocket,
  ) {
    const { system, sessions, secureContexts } = context.library;
    const { hostName, sessionCacheMode } = settings;
    const profile: Profile = {
      versions: context.versions,
      imported: context.imported,
      identity: context.identity,
      cipher: settings.cipher,
      usesTickets: sessionCacheMode === SessionCacheMode.SessionTicket,
      allowsRenegotiation: settings.renegotiationMode === RenegotiationMode.Secure,
    };
    if (sessionCacheMode !== SessionCacheMode.None) {
      this.cacheKey = `${keyOf(profile)} ${socket.peer} ${hostName}`;
      this.offered = sessions.get(this.cacheKey);
    }
    const engine = new Engine({
      secureContext: secureContexts.get(profile),
      servername: isIP(hostName) ? '' : hostName,
      session: this.offered?.session,
      ALPNProtocols: settings.flags.has(ConnectionOption.EnableAlpn) ? settings.alpnProtocols : undefined,
    });
    // TLS 1.3 sends its sessions after the handshake.
    engine.tls.on('session', (session: Buffer) => {
      this.latestSession = session;
      this.cacheSession();
    });
    this.channel = new Channel(system, socket, engine);
  }

  get isAccepted(): boolean {
    return this.errors?.length === 0;
  }

  async proceed(patience: Patience): Promise<void> {
    if (!this.errors) {
      this.errors = await this.judge(await this.channel.handshake(patience));
      this.cacheSession();
    }
    if (!this.isAccepted) throw SslResult.VerificationFailed;
  }

  private judge({ isResumed, credentials }: Agreement): Promise<Result[]> {
    const { context, settings, offered } = this;
    this.credentials = offered && isResumed ? offered.credentials : credentials;
    const verdict = verify(this.credentials, {
      options: settings.verifyOptions,
      hostName: settings.hostName,
      imported: context.imported,
      roots: () => context.library.trustStore.certificates,
      hasBundledIssuers: context.identity.pfx !== undefined,
      revocationLists: context.revocationLists,
      policyOids: context.policyOids,
    });
    return context.library.system.hold(verdict);
  }

  private cacheSession(): void {
    const { cacheKey, credentials, latestSession: session } = this;
    if (!cacheKey || !credentials || !session || !this.isAccepted) return;
    this.context.library.sessions.set(cacheKey, { hostName: this.settings.hostName, session, credentials });
  }
}
