import { LdnResult } from '#horizon/results/ldn';
import { AcceptPolicy, DisconnectReason, MAX_ADVERTISE_SIZE } from '#horizon/sysmodules/ldn/types';
import type { Address } from '#horizon/sysmodules/sockets/address';
import type { Radio } from '../radio';
import { demand } from './arguments';
import { HostedNetwork, type AccessSettings, type NetworkPlan } from './hosted-network';
import type { Membership } from './membership';

const MAX_FILTER_ENTRIES = 32;

/** The console's role between OpenAccessPoint and CloseAccessPoint. */
export class AccessPoint {
  private readonly settings: AccessSettings = {
    advertiseData: new Uint8Array(),
    policy: AcceptPolicy.AlwaysAccept,
    filter: new Set(),
  };
  private network: HostedNetwork | undefined;

  constructor(
    private readonly radio: Radio,
    private readonly membership: Membership,
  ) {}

  async createNetwork(plan: NetworkPlan): Promise<void> {
    if (this.network) throw LdnResult.InvalidState;
    const network = (this.network = new HostedNetwork(this.radio, this.membership, this.settings, plan));
    await network.start().catch((thrown: unknown) => {
      if (this.network === network) this.network = undefined;
      throw thrown;
    });
  }

  /** Destroys the network, if there is one. */
  async leave(isByUser: boolean): Promise<void> {
    const { network } = this;
    this.network = undefined;
    await network?.destroy(isByUser ? DisconnectReason.DestroyedByUser : DisconnectReason.DestroyedBySystem);
  }

  reject(address: Address): void {
    this.network?.reject(address);
  }

  setAdvertiseData(data: Uint8Array): void {
    demand(data.length <= MAX_ADVERTISE_SIZE);
    this.settings.advertiseData = new Uint8Array(data);
    this.network?.announce();
  }

  setPolicy(policy: number): void {
    demand(policy in AcceptPolicy);
    this.settings.policy = policy;
    this.network?.announce();
  }

  addFilterEntry(mac: string): void {
    demand(this.settings.filter.size < MAX_FILTER_ENTRIES);
    this.settings.filter.add(mac);
  }

  clearFilter(): void {
    this.settings.filter.clear();
  }
}
