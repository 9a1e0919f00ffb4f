import { lookup, lookupService } from 'node:dns/promises';
import {
  formatAddress,
  isLoopback,
  LOOPBACK_ADDRESS,
  parseAddress,
  type Address,
} from '#horizon/sysmodules/sockets/address';
import { normalizeName } from '#horizon/sysmodules/sockets/host-name';
import { NetworkMode } from '#proto/network';
import type { Host } from '../host/host';
import type { Notices } from '../notices';
import { checkName } from '../policy';
import { CANCELED, NOT_FOUND, TRY_AGAIN } from './errors';
import type { HostEntry } from './serialization';

const LOCALHOST = 'localhost';
const MAX_ADDRESSES = 16;
/** The host's look-ups cannot be stopped, so a guest that cancels them could otherwise pile them up. */
const MAX_HOST_LOOKUPS = 64;
const MAX_CANCEL_HANDLES = 256;

/** Where names come from: localhost, --resolve, and under --net host the host's resolver. */
export class Names {
  private readonly cancellations = new Map<number, AbortController>();
  private lastCancelHandle = 0;
  private hostLookups = 0;

  constructor(
    private readonly host: Host,
    private readonly notices: Notices,
  ) {}

  /** Good for one look-up. */
  createCancelHandle(): number {
    this.cancellations.delete(this.lastCancelHandle - MAX_CANCEL_HANDLES);
    this.cancellations.set(++this.lastCancelHandle, new AbortController());
    return this.lastCancelHandle;
  }

  cancel(handle: number): void {
    this.cancellations.get(handle)?.abort();
  }

  async byName(given: string, cancelHandle: number): Promise<HostEntry> {
    const signal = this.signalOf(cancelHandle);
    const name = normalizeName(given);
    if (name === undefined) throw NOT_FOUND;
    const literal = name === LOCALHOST ? LOOPBACK_ADDRESS : parseAddress(name);
    if (literal !== undefined) return { name, addresses: [literal] };

    const listed = this.host.settings.names.filter((entry) => entry.name === name);
    const refusal = checkName(this.host.mode, name, listed.length > 0);
    if (refusal) this.notices.refused(refusal);
    if (refusal || !this.host.isReachable) throw NOT_FOUND;
    const found = listed.length > 0 ? listed : await this.askHost(() => lookup(name, { family: 4, all: true }), signal);
    return { name, addresses: found.slice(0, MAX_ADDRESSES).flatMap(({ address }) => parseAddress(address) ?? []) };
  }

  async byAddress(address: Address, cancelHandle: number): Promise<HostEntry> {
    const signal = this.signalOf(cancelHandle);
    const dotted = formatAddress(address);
    const listed = this.host.settings.names.find((entry) => entry.address === dotted)?.name;
    const known = address === LOOPBACK_ADDRESS ? LOCALHOST : listed;
    if (known) return { name: known, addresses: [address] };
    const mayAsk = this.host.mode === NetworkMode.HOST && !isLoopback(address) && this.host.isReachable;
    if (!mayAsk) throw NOT_FOUND;
    const { hostname } = await this.askHost(() => lookupService(dotted, 0), signal);
    return { name: hostname, addresses: [address] };
  }

  private signalOf(cancelHandle: number): AbortSignal | undefined {
    const signal = this.cancellations.get(cancelHandle)?.signal;
    if (!signal?.aborted) return signal;
    this.cancellations.delete(cancelHandle);
    throw CANCELED;
  }

  private askHost<T>(ask: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    if (this.hostLookups >= MAX_HOST_LOOKUPS) throw TRY_AGAIN;
    this.hostLookups++;
    const answer = new Promise<T>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(CANCELED));
      void ask()
        .then(resolve, ({ code }: NodeJS.ErrnoException) => reject(code === 'EAI_AGAIN' ? TRY_AGAIN : NOT_FOUND))
        .finally(() => this.hostLookups--);
    });
    return this.host.system.outside(answer);
  }
}
