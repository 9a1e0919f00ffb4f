import { decode } from '#horizon/binary/codec';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { Lp2pResult } from '#horizon/results/lp2p';
import {
  MAX_GROUP_ADVERTISE_SIZE,
  Priority,
  ScanResult,
  SecurityType,
  type GroupInfo,
  type INetworkService,
} from '#horizon/sysmodules/ldn/lp2p';
import { DONT_WAIT, NO_MAC } from '#horizon/sysmodules/ldn/types';
import { bandOf, BEST_LINK_LEVEL, MAX_ACTION_FRAME_SIZE } from '../action-frames';
import { proofOf, type GroupState } from './group';
import { checkPlatform, completeGroupInfo, demand } from './group-info';
import { GroupMonitor } from './monitor';

type In = Inputs<typeof INetworkService>;
type Out = Outputs<typeof INetworkService>;

const MAX_ACCEPTED_GROUPS = 32;

export class NetworkService extends GroupMonitor implements Handler<typeof INetworkService> {
  constructor(
    state: GroupState,
    private readonly isSystem: boolean,
  ) {
    super(state);
  }

  /** Finds the groups whose key the guest has. */
  async scan({ wanted, resultsCapacity }: In['Scan']): Promise<Out['Scan']> {
    const { radio } = this.state;
    checkPlatform(wanted);
    this.checkPriority(wanted);
    await radio.open();
    const results = [...(await radio.scan('lp2pBeacon')).values()]
      .map((beacon) => decode(ScanResult, beacon))
      .filter(({ group, advertiseSize }) => advertiseSize <= MAX_GROUP_ADVERTISE_SIZE && isWanted(group, wanted))
      .map((result) => ({ ...result, group: { ...result.group, key: wanted.key } }))
      .slice(0, resultsCapacity);
    return { count: results.length, results };
  }

  async createGroup({ wanted }: In['CreateGroup']): Promise<void> {
    const { state } = this;
    if (state.current) throw Lp2pResult.InvalidState;
    this.checkPriority(wanted);
    const info = completeGroupInfo(wanted, state.radio);
    await state.radio.open();
    await state.create(info, this);
  }

  destroyGroup(): Promise<void> {
    return this.state.destroy();
  }

  setAdvertiseData({ data }: In['SetAdvertiseData']): void {
    demand(data.length <= MAX_GROUP_ADVERTISE_SIZE);
    this.state.advertise(data);
  }

  sendToOtherGroup({ destination, groupId, band, channel, data }: In['SendToOtherGroup']): void {
    demand(data.length <= MAX_ACTION_FRAME_SIZE && destination !== NO_MAC && band >= 1 && channel >= 1);
    const { info, frames } = this.state.group;
    if (info.securityType !== SecurityType.Encrypted) throw Lp2pResult.InvalidState;
    frames.send({ destination, bssid: groupId, channel, data });
  }

  async recvFromOtherGroup({ flags }: In['RecvFromOtherGroup']): Promise<Out['RecvFromOtherGroup']> {
    const frame = await this.state.group.frames.receive(!(flags & DONT_WAIT));
    if (!frame) throw Lp2pResult.NoActionFrame;
    return { ...frame, band: bandOf(frame.channel), size: frame.data.length, linkLevel: BEST_LINK_LEVEL };
  }

  addAcceptableGroupId({ groupId }: In['AddAcceptableGroupId']): void {
    demand(this.state.acceptedGroups.size < MAX_ACCEPTED_GROUPS);
    this.state.acceptedGroups.add(groupId);
  }

  removeAcceptableGroupId(): void {
    this.state.acceptedGroups.clear();
  }

  dispose(): void {
    if (this.state.current?.creator === this) void this.state.destroy();
  }

  private checkPriority({ priority }: GroupInfo): void {
    demand(priority === Priority.Application || (this.isSystem && priority === Priority.System));
  }
}

function isWanted(group: GroupInfo, { band, channel, key }: GroupInfo): boolean {
  const proof = proofOf({ random: group.random, key });
  const isTuned = (!band || band === group.band) && (!channel || channel === group.channel);
  return isTuned && proof.equals(group.key.subarray(0, proof.length));
}
