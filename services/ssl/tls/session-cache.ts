import type { Credentials } from '../pki/verify';

const MAX_SESSIONS = 256;

export interface CachedSession {
  hostName: string;
  session: Buffer;
  /** A resumed handshake shows no chain, and is judged by the one that began the session. */
  credentials: Credentials;
}

export class SessionCache {
  private readonly sessions = new Map<string, CachedSession>();

  get(key: string): CachedSession | undefined {
    return this.sessions.get(key);
  }

  set(key: string, session: CachedSession): void {
    this.sessions.delete(key);
    const [oldest] = this.sessions.keys();
    if (oldest !== undefined && this.sessions.size === MAX_SESSIONS) this.sessions.delete(oldest);
    this.sessions.set(key, session);
  }

  /** Forgets the sessions of one host, or of all. Returns how many there were. */
  flush(hostName?: string): number {
    const { size } = this.sessions;
    for (const [key, session] of this.sessions) {
      if (hostName === undefined || session.hostName === hostName) this.sessions.delete(key);
    }
    return size - this.sessions.size;
  }
}
