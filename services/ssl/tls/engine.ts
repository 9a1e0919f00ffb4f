import { X509Certificate } from 'node:crypto';
import { Duplex } from 'node:stream';
import { setImmediate as nextRound } from 'node:timers/promises';
import { connect, type ConnectionOptions, type DetailedPeerCertificate, type TLSSocket } from 'node:tls';
import { ByteQueue } from '#horizon/binary/byte-queue';
import type { Result } from '#horizon/result';
import type { Credentials } from '../pki/verify';
import { resultOfTlsError } from './errors';

/** Node passes each write through two rounds of the event loop at most before the next can follow. */
const QUIET_ROUNDS = 3;
const MAX_CHAIN_LENGTH = 16;

export interface Agreement {
  credentials: Credentials;
  isResumed: boolean;
  cipher: string;
  protocol: string;
  applicationProtocol: string;
}

/** Node's TLS client with no socket under it: bytes go in and out by hand, and `settle` says when it has done. */
export class Engine {
  readonly plaintext = new ByteQueue();
  readonly ciphertext = new ByteQueue();
  /** Set when the handshake ends, since Node forgets it all when the connection does. */
  agreement: Agreement | undefined;
  hasEnded = false;
  failure: Result | undefined;
  readonly tls: TLSSocket;
  private readonly wire: Duplex;
  private activity = 0;

  constructor(options: ConnectionOptions) {
    this.wire = new Duplex({
      read: () => undefined,
      write: (data: Buffer, _encoding, done) => {
        this.note(() => this.ciphertext.push(data));
        done();
      },
    });
    // The guest's verify options decide what is acceptable, so Node is told to judge the chain and refuse nothing.
    const lenient = { rejectUnauthorized: false, checkServerIdentity: () => undefined };
    this.tls = connect({ ...options, ...lenient, socket: this.wire })
      .on('secureConnect', () => this.note(() => (this.agreement ??= this.describe())))
      .on('data', (data: Buffer) => this.note(() => this.plaintext.push(data)))
      .on('end', () => this.note(() => (this.hasEnded = true)))
      .on('error', (error: Error) => this.note(() => (this.failure ??= resultOfTlsError(error))));
  }

  /** No bytes mean that the peer has closed. */
  receive(data: Uint8Array): void {
    this.wire.push(data.length > 0 ? data : null);
  }

  /** Resolves when all that follows from the last call has happened. That takes no input, and so is repeatable. */
  async settle(): Promise<void> {
    for (let quiet = 0; quiet < QUIET_ROUNDS;) {
      const before = this.activity;
      await nextRound();
      quiet = this.activity === before ? quiet + 1 : 0;
    }
  }

  private describe(): Agreement {
    const { tls } = this;
    const chain: X509Certificate[] = [];
    let peer: DetailedPeerCertificate | undefined = tls.getPeerCertificate(true);
    while (peer?.raw && chain.length < MAX_CHAIN_LENGTH) {
      chain.push(new X509Certificate(peer.raw));
      peer = peer.issuerCertificate === peer ? undefined : peer.issuerCertificate;
    }
    return {
      credentials: { chain, objection: tls.authorized ? undefined : String(tls.authorizationError) },
      isResumed: tls.isSessionReused(),
      cipher: tls.getCipher().standardName,
      protocol: tls.getProtocol() ?? '',
      applicationProtocol: tls.alpnProtocol || '',
    };
  }

  private note(change: () => unknown): void {
    this.activity++;
    change();
  }
}
