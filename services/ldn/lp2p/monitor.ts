import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { Lp2pResult } from '#horizon/results/lp2p';
import { Role, type INetworkServiceMonitor } from '#horizon/sysmodules/ldn/lp2p';
import { AF_INET, LOOPBACK_ADDRESS, SockAddrIn, type Address } from '#horizon/sysmodules/sockets/address';
import { SUBNET_MASK } from '../local-link';
import type { GroupState } from './group';
import { completeGroupInfo } from './group-info';

type In = Inputs<typeof INetworkServiceMonitor>;
type Out = Outputs<typeof INetworkServiceMonitor>;

const socketAddress = (address: Address) => ({ length: SockAddrIn.size, family: AF_INET, port: 0, address });

/** A console is a group's owner or nothing: no command makes it a member, so a member's questions find no answer. */
export class GroupMonitor implements Handler<typeof INetworkServiceMonitor> {
  constructor(protected readonly state: GroupState) {}

  /** It does nothing on the console either. */
  initialize(): void {}

  attachNetworkInterfaceStateChangeEvent(): Out['AttachNetworkInterfaceStateChangeEvent'] {
    return { event: this.state.changed };
  }

  /** Nothing takes a group down but its owner, so there is never an error to report. */
  getNetworkInterfaceLastError(): void {}

  getRole(): Out['GetRole'] {
    return { role: this.state.current ? Role.Owner : Role.None };
  }

  getAdvertiseData(): Out['GetAdvertiseData'] {
    throw Lp2pResult.InvalidState;
  }

  getAdvertiseData2(): Out['GetAdvertiseData2'] {
    return { copiedSize: 0, size: 0, data: new Uint8Array() };
  }

  getGroupInfo(): Out['GetGroupInfo'] {
    return { group: this.state.group.info };
  }

  /** Despite its name, it only shows what CreateGroup would make of the request. */
  join({ wanted }: In['Join']): Out['Join'] {
    return { group: completeGroupInfo(wanted, this.state.radio) };
  }

  getGroupOwner(): Out['GetGroupOwner'] {
    const { address, info } = this.state.group;
    return { owner: { address: socketAddress(address), mac: info.groupId } };
  }

  getIpConfig(): Out['GetIpConfig'] {
    const address = socketAddress(this.state.group.address);
    return { config: { address, mask: socketAddress(SUBNET_MASK), gateway: socketAddress(LOOPBACK_ADDRESS) } };
  }

  leave(): Out['Leave'] {
    return {};
  }

  attachJoinEvent(): Out['AttachJoinEvent'] {
    return { event: this.state.joined };
  }

  getMembers(): Out['GetMembers'] {
    if (!this.state.current) throw Lp2pResult.InvalidState;
    return { count: 0, members: [] };
  }
}
