import type { Client } from '#horizon/ipc/interface';
import { codeOf } from '#horizon/result';
import type { Address } from '#horizon/sysmodules/sockets/address';
import { ILinkConfig, LINKS_PORT } from '#horizon/sysmodules/sockets/links';
import type { System } from '#runtime/system';

export const SUBNET_MASK = 0xffffff00;
const LINK_LOCAL_BASE = 0xa9fe0000;
const SUBNET_COUNT = 254;

/** The /24 that holds `chosen`, or else one of 169.254.0.0/16 that follows from a random id. */
export function subnetOf(randomId: string, chosen?: Address): Address {
  if (chosen !== undefined) return (chosen & SUBNET_MASK) >>> 0;
  return LINK_LOCAL_BASE + ((1 + (parseInt(randomId.slice(0, 4), 16) % SUBNET_COUNT)) << 8);
}

/** The network interface that sockets gives a local network. Changes are made one after another, in order. */
export class LocalLink {
  private session: Promise<Client<typeof ILinkConfig>> | undefined;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly system: System) {}

  /** Guests may choose session ids, so it takes the access point's address too to tell networks apart. */
  attach(bssid: string, sessionId: string, address: Address): Promise<unknown> {
    const link = { address, mask: SUBNET_MASK, networkId: Buffer.from(bssid + sessionId, 'hex') };
    return this.change((links) => links.call('AttachLocalLink', link));
  }

  /** This and `dropPeer` cannot fail: if sockets has gone, as at the end of a run, so has the link. */
  detach(): Promise<unknown> {
    return this.change((links) => links.call('DetachLocalLink', {})).catch(codeOf);
  }

  dropPeer(address: Address): Promise<unknown> {
    return this.change((links) => links.call('DropLocalPeer', { address })).catch(codeOf);
  }

  private change(call: (links: Client<typeof ILinkConfig>) => Promise<unknown>): Promise<unknown> {
    const session = (this.session ??= this.system.connect(LINKS_PORT, ILinkConfig));
    const outcome = this.latest.then(() => session).then(call);
    this.latest = outcome.catch(() => undefined);
    return outcome;
  }
}
