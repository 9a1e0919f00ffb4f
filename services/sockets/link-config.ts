import type { Handler, Inputs } from '#horizon/ipc/interface';
import { LdnResult } from '#horizon/results/ldn';
import { ANY_ADDRESS } from '#horizon/sysmodules/sockets/address';
import type { ILinkConfig } from '#horizon/sysmodules/sockets/links';
import { Air } from '#mesh/air';
import { NetworkMode } from '#proto/network';
import { AirLink } from './air/link';
import type { Network } from './stack/network';

type In = Inputs<typeof ILinkConfig>;

/** Connects to the shared NATS server at the first call. Gives undefined for a console that has none. */
export function lazyAir({ system, host }: Network): () => Promise<Air | undefined> {
  let connecting: Promise<Air> | undefined;
  system.onShutdown(() => connecting?.then((air) => air.close()).catch(() => undefined));
  return async () => {
    const { air } = host.settings;
    try {
      return air && (await system.outside((connecting ??= Air.connect(air))));
    } catch (error) {
      connecting = undefined;
      system.log.warn({ err: error }, 'no air');
      throw LdnResult.DeviceNotAvailable;
    }
  };
}

export class LinkConfig implements Handler<typeof ILinkConfig> {
  private link: AirLink | undefined;

  constructor(
    private readonly network: Network,
    private readonly openAir: () => Promise<Air | undefined>,
  ) {}

  setInternetLink({ address, mask }: In['SetInternetLink']): void {
    const isUp = address !== ANY_ADDRESS && this.network.host.mode !== NetworkMode.OFF;
    this.network.setInternetLink(isUp ? { address, mask } : undefined);
  }

  async attachLocalLink({ networkId, ...link }: In['AttachLocalLink']): Promise<void> {
    const air = await this.openAir();
    this.detach();
    if (this.network.localLink) throw LdnResult.DeviceNotAvailable;
    this.network.localLink = this.link = new AirLink(this.network, air, Buffer.from(networkId).toString('hex'), link);
    // Peers may send as soon as they hear of this console.
    await this.catchUp();
  }

  async detachLocalLink(): Promise<void> {
    await this.catchUp();
    this.detach();
  }

  async dropLocalPeer({ address }: In['DropLocalPeer']): Promise<void> {
    await this.catchUp();
    this.link?.dropPeer(address);
  }

  dispose(): void {
    this.detach();
  }

  /** ldn hears of a departure on a connection of its own, maybe before the peer's last packets have come on this one. */
  private async catchUp(): Promise<void> {
    const air = this.link?.air;
    if (air) await this.network.system.outside(air.flush());
  }

  private detach(): void {
    if (!this.link) return;
    this.link.close();
    this.network.localLink = this.link = undefined;
  }
}
