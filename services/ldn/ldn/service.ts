import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { LdnResult } from '#horizon/results/ldn';
import type { ISystemLocalCommunicationService } from '#horizon/sysmodules/ldn/ldn';
import {
  DONT_WAIT,
  LdnProtocol,
  MAX_NODES,
  NO_MAC,
  ScanFlag,
  SecurityMode,
  State,
} from '#horizon/sysmodules/ldn/types';
import { ActionFrames, BEST_LINK_LEVEL, MAX_ACTION_FRAME_SIZE } from '../action-frames';
import { keyFrom } from '../identity';
import { AccessPoint } from './access-point';
import {
  checkedAddresses,
  checkedCommunicationId,
  checkedConfig,
  checkedVersion,
  demand,
  isChannel,
  passphraseOf,
  readChannel,
  writeChannel,
} from './arguments';
import { Queries } from './monitor';
import { matches, MAX_SCAN_RESULTS, scanNetworks } from './scan';
import { Station, type Joining } from './station';

type In = Inputs<typeof ISystemLocalCommunicationService>;
type Out = Outputs<typeof ISystemLocalCommunicationService>;

const ID_SIZE = 0x10;
const MAX_TX_POWER = 0xff;
const PRIORITIES = [0x38, 0x5a];
const AS_ACCESS_POINT = [State.AccessPoint, State.AccessPointCreated];
const AS_STATION = [State.Station, State.StationConnected];

/** Serves ldn:u and ldn:s, whose commands differ only in their ids. */
export class LocalCommunicationService extends Queries implements Handler<typeof ISystemLocalCommunicationService> {
  private readonly system = this.device.radio.system;
  private isDisposed = false;

  async initialize(): Promise<void> {
    await this.device.initialize(this);
    if (this.isDisposed) this.dispose();
  }

  initialize2(): Promise<void> {
    return this.initialize();
  }

  initializeWithPriority({ priority }: In['InitializeWithPriority']): Promise<void> {
    demand(PRIORITIES.includes(priority));
    return this.initialize();
  }

  finalize(): Promise<void> {
    this.demandState(State.Initialized, ...AS_ACCESS_POINT, ...AS_STATION);
    return this.device.finalize(true);
  }

  override getState(): Out['GetState'] {
    return this.device.owner === this ? super.getState() : { state: State.None };
  }

  getDisconnectReason(): Out['GetDisconnectReason'] {
    return { reason: this.device.membership.disconnectReason };
  }

  attachStateChangeEvent(): Out['AttachStateChangeEvent'] {
    return { event: this.device.membership.changed };
  }

  getNetworkInfoLatestUpdate({ updatesCapacity }: In['GetNetworkInfoLatestUpdate']): Out['GetNetworkInfoLatestUpdate'] {
    this.demandState(State.AccessPointCreated, State.StationConnected);
    demand(updatesCapacity >= MAX_NODES);
    return {
      ...this.getNetworkInfo(),
      updates: this.device.membership.takeNodeChanges().map((change) => ({ change })),
    };
  }

  /** A retail console scans all channels here, whichever it is asked for. */
  scan({ filter, networksCapacity }: In['Scan']): Promise<Out['Scan']> {
    return this.scanPrivate({
      channel: 0,
      filter: { ...filter, flags: filter.flags & ~ScanFlag.Bssid },
      networksCapacity,
    });
  }

  async scanPrivate({ channel, filter, networksCapacity }: In['ScanPrivate']): Promise<Out['ScanPrivate']> {
    this.demandState(State.AccessPointCreated, ...AS_STATION);
    demand(networksCapacity > 0 && (channel === 0 || isChannel(channel)));
    if (filter.flags & ScanFlag.CommunicationId)
      filter.communicationId = checkedCommunicationId(this.system, filter.communicationId);
    const networks = (await scanNetworks(this.device.radio))
      .filter((network) => matches(network, filter) && (channel === 0 || network.channel === channel))
      .slice(0, Math.min(networksCapacity, MAX_SCAN_RESULTS));
    return { count: networks.length, networks };
  }

  setWirelessControllerRestriction({ restriction }: In['SetWirelessControllerRestriction']): void {
    this.demandState(State.Initialized);
    demand(restriction <= 1);
  }

  setProtocol({ protocol }: In['SetProtocol']): void {
    this.demandState(State.Initialized);
    demand(protocol === LdnProtocol.Nx || protocol === LdnProtocol.NxAndOunce);
  }

  setOperationMode({ mode }: In['SetOperationMode']): void {
    this.demandState(State.Initialized);
    demand(mode <= 1);
  }

  setTxPower({ power }: In['SetTxPower']): void {
    this.resetTxPower();
    demand(power >= 0 && power <= MAX_TX_POWER);
  }

  resetTxPower(): void {
    this.demandState(...AS_ACCESS_POINT, ...AS_STATION);
  }

  openAccessPoint(): void {
    this.demandState(State.Initialized);
    this.device.open(AccessPoint);
  }

  closeAccessPoint(): Promise<void> {
    this.demandState(...AS_ACCESS_POINT);
    return this.device.closeRole(true);
  }

  /** A retail console picks the channel itself here. */
  createNetwork({ config, ...rest }: In['CreateNetwork']): Promise<void> {
    const { radio } = this.device;
    const parameter = { serverRandom: radio.randomId(ID_SIZE), sessionId: radio.randomId(ID_SIZE) };
    return this.createNetworkPrivate({ ...rest, config: { ...config, channel: 0 }, parameter, addresses: [] });
  }

  createNetworkPrivate({ security, parameter, user, config, addresses }: In['CreateNetworkPrivate']): Promise<void> {
    return this.accessPoint(State.AccessPoint).createNetwork({
      passphrase: passphraseOf(security),
      config: checkedConfig(this.system, config),
      addresses: checkedAddresses(addresses),
      parameter,
      userName: user.userName,
    });
  }

  destroyNetwork(): Promise<void> {
    return this.accessPoint(State.AccessPointCreated).leave(true);
  }

  reject({ address }: In['Reject']): void {
    this.accessPoint(State.AccessPointCreated).reject(address);
  }

  setAdvertiseData({ data }: In['SetAdvertiseData']): void {
    this.accessPoint(...AS_ACCESS_POINT).setAdvertiseData(data);
  }

  setStationAcceptPolicy({ policy }: In['SetStationAcceptPolicy']): void {
    this.accessPoint(...AS_ACCESS_POINT).setPolicy(policy);
  }

  addAcceptFilterEntry({ mac }: In['AddAcceptFilterEntry']): void {
    this.accessPoint(...AS_ACCESS_POINT).addFilterEntry(mac);
  }

  clearAcceptFilter(): void {
    this.accessPoint(...AS_ACCESS_POINT).clearFilter();
  }

  openStation(): void {
    this.demandState(State.Initialized);
    this.device.open(Station);
  }

  closeStation(): Promise<void> {
    this.demandState(...AS_STATION);
    return this.device.closeRole(true);
  }

  connect(input: In['Connect']): Promise<void> {
    const station = this.station(State.Station);
    const joining = joiningOf(input);
    checkedCommunicationId(this.system, input.info.communicationId);
    return station.connect(input.info, joining);
  }

  async connectPrivate(input: In['ConnectPrivate']): Promise<void> {
    const station = this.station(State.Station);
    const { parameter, config } = input;
    const joining = joiningOf(input);
    const communicationId = checkedCommunicationId(this.system, config.communicationId);
    const network = (await scanNetworks(this.device.radio)).find(
      (found) =>
        found.sessionId === parameter.sessionId &&
        found.communicationId === communicationId &&
        found.sceneId === config.sceneId,
    );
    if (this.device.role !== station) throw LdnResult.ConnectFailed;
    if (!network) throw LdnResult.NetworkNotFound;
    await station.connect({ ...network, ...parameter }, joining);
  }

  disconnect(): Promise<void> {
    return this.station(State.StationConnected).leave(true);
  }

  enableActionFrame({ settings }: In['EnableActionFrame']): void {
    const { device } = this;
    this.demandState(State.Initialized);
    demand(settings.securityMode === SecurityMode.Product || settings.securityMode === SecurityMode.Debug);
    const key = keyFrom(`ldn ${checkedCommunicationId(this.system, settings.communicationId)}`, passphraseOf(settings));
    device.disableActionFrames();
    const hears = ({ channel }: { channel: number }) =>
      device.role !== undefined && (device.channel ?? channel) === channel;
    device.actionFrames = new ActionFrames(device.radio, key, hears);
  }

  disableActionFrame(): void {
    this.demandState(State.Initialized);
    this.device.disableActionFrames();
  }

  sendActionFrame(input: In['SendActionFrame']): void {
    const { destination, bssid, data } = input;
    this.demandState(State.AccessPointCreated, State.Station);
    const frames = this.actionFrames();
    demand(data.length <= MAX_ACTION_FRAME_SIZE && destination !== NO_MAC);
    frames.send({ destination, bssid, data, channel: readChannel(input, this.system.settings.firmware) });
  }

  async recvActionFrame({ flags }: In['RecvActionFrame']): Promise<Out['RecvActionFrame']> {
    const frame = await this.actionFrames().receive(!(flags & DONT_WAIT));
    if (!frame) throw LdnResult.NoActionFrame;
    const channel = writeChannel(frame.channel, this.system.settings.firmware);
    return { ...frame, ...channel, size: frame.data.length, linkLevel: BEST_LINK_LEVEL };
  }

  setHomeChannel(input: In['SetHomeChannel']): void {
    this.station(State.Station).homeChannel = readChannel(input, this.system.settings.firmware);
  }

  dispose(): void {
    this.isDisposed = true;
    if (this.device.owner === this) void this.device.finalize(false);
  }

  private demandState(...allowed: State[]): void {
    if (!allowed.includes(this.getState().state)) throw LdnResult.InvalidState;
  }

  private accessPoint(...allowed: State[]): AccessPoint {
    this.demandState(...allowed);
    return this.device.role as AccessPoint;
  }

  private station(...allowed: State[]): Station {
    this.demandState(...allowed);
    return this.device.role as Station;
  }

  private actionFrames(): ActionFrames {
    if (this.device.owner !== this || !this.device.actionFrames) throw LdnResult.InvalidState;
    return this.device.actionFrames;
  }
}

function joiningOf({ security, user, version, option }: Omit<In['Connect'], 'info'>): Joining {
  demand(option <= 1);
  return { passphrase: passphraseOf(security), userName: user.userName, version: checkedVersion(version) };
}
