import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { NifmResult } from '#horizon/results/nifm';
import { InterfaceType } from '#horizon/sysmodules/nifm/profile';
import { ConnectionStatus, type IGeneralService } from '#horizon/sysmodules/nifm/sysmodule';
import type { System } from '#runtime/system';
import type { Connection } from './connection';
import { Request } from './request';

type In = Inputs<typeof IGeneralService>;
type Out = Outputs<typeof IGeneralService>;

const FULL_SIGNAL = 3;

export enum Privilege {
  User,
  System,
  Admin,
}

export class GeneralService implements Handler<typeof IGeneralService> {
  constructor(
    private readonly system: System,
    private readonly connection: Connection,
    private readonly clientId: number,
    private readonly privilege: Privilege,
  ) {}

  getClientId(): Out['GetClientId'] {
    return { clientId: this.clientId };
  }

  createRequest(): Out['CreateRequest'] {
    return { request: new Request(this.system, this.connection, this.clientId) };
  }

  getCurrentNetworkProfile(): Out['GetCurrentNetworkProfile'] {
    const { profile } = this.connection;
    if (!profile) throw NifmResult.NoConnection;
    return { profile };
  }

  getNetworkProfile({ uuid }: In['GetNetworkProfile']): Out['GetNetworkProfile'] {
    return { profile: this.connection.findProfile(uuid) };
  }

  async setNetworkProfile({ profile }: In['SetNetworkProfile']): Promise<Out['SetNetworkProfile']> {
    return { uuid: await this.change(Privilege.Admin, () => this.connection.saveProfile(profile)) };
  }

  removeNetworkProfile({ uuid }: In['RemoveNetworkProfile']): Promise<void> {
    return this.change(Privilege.Admin, () => this.connection.removeProfile(uuid));
  }

  getCurrentIpAddress(): Out['GetCurrentIpAddress'] {
    return { address: this.getCurrentIpConfigInfo().ip.address };
  }

  getCurrentIpConfigInfo(): Out['GetCurrentIpConfigInfo'] {
    const { addresses } = this.connection;
    if (!addresses) throw NifmResult.NoConnection;
    return addresses;
  }

  async setWirelessCommunicationEnabled({ isEnabled }: In['SetWirelessCommunicationEnabled']): Promise<void> {
    await this.change(Privilege.System, () => (this.connection.isWirelessEnabled = isEnabled));
  }

  isWirelessCommunicationEnabled(): Out['IsWirelessCommunicationEnabled'] {
    return { isEnabled: this.connection.isWirelessEnabled };
  }

  getInternetConnectionStatus(): Out['GetInternetConnectionStatus'] {
    if (!this.connection.profile) throw NifmResult.NoConnection;
    return { interfaceType: InterfaceType.Wireless, signalBars: FULL_SIGNAL, status: ConnectionStatus.Connected };
  }

  async setEthernetCommunicationEnabled({ isEnabled }: In['SetEthernetCommunicationEnabled']): Promise<void> {
    await this.change(Privilege.System, () => (this.connection.isEthernetEnabled = isEnabled));
  }

  isEthernetCommunicationEnabled(): Out['IsEthernetCommunicationEnabled'] {
    return { isEnabled: this.connection.isEthernetEnabled };
  }

  isAnyInternetRequestAccepted({ clientId }: In['IsAnyInternetRequestAccepted']): Out['IsAnyInternetRequestAccepted'] {
    return { isAccepted: this.acceptedRequests().some((request) => request.clientId === clientId) };
  }

  isAnyForegroundRequestAccepted(): Out['IsAnyForegroundRequestAccepted'] {
    return { isAccepted: this.acceptedRequests().length > 0 };
  }

  async putToSleep(): Promise<void> {
    await this.change(Privilege.User, () => (this.connection.isAsleep = true));
  }

  async wakeUp(): Promise<void> {
    await this.change(Privilege.User, () => (this.connection.isAsleep = false));
  }

  private acceptedRequests(): Request[] {
    return [...this.connection.requests].filter((request) => request.isAccepted);
  }

  private async change<T>(needed: Privilege, edit: () => T): Promise<T> {
    if (this.privilege < needed) throw NifmResult.InvalidArgument;
    const outcome = edit();
    await this.connection.apply();
    return outcome;
  }
}
