import type { Endpoint } from '#horizon/sysmodules/sockets/address';

export interface Received {
  data: Uint8Array;
  source?: Endpoint;
  /** Whether the rest of a datagram was dropped. */
  isTruncated?: boolean;
}

/** What a file descriptor names. No method blocks: one that cannot go on throws EAGAIN, and `watch` says when to retry. */
export abstract class Descriptor {
  isNonBlocking = false;
  isClosed = false;
  /** 0 waits for ever. */
  readonly timeoutsNs = { send: 0, receive: 0 };
  private readonly watchers = new Set<() => void>();

  /** The poll events that hold now. */
  abstract get readiness(): number;
  abstract receive(capacity: number, isPeek: boolean): Received;
  /** Returns how much it took. */
  abstract send(data: Uint8Array, destination?: Endpoint): number;

  close(): void {
    this.isClosed = true;
    this.changed();
  }

  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  changed(): void {
    for (const watcher of this.watchers) watcher();
  }
}
