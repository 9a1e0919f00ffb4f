import { LdnResult } from '#horizon/results/ldn';
import {
  DisconnectReason,
  MAX_NODES,
  NodeChange,
  type NetworkInfo,
  type NodeInfo,
} from '#horizon/sysmodules/ldn/types';
import type { Event } from '#runtime/handles';
import type { Radio } from '../radio';

/** The network that the console is in, as its guest sees it, whichever role the console has there. */
export class Membership {
  disconnectReason = DisconnectReason.None;
  readonly changed: Event;
  private current: NetworkInfo | undefined;
  private readonly nodeChanges = new Array<number>(MAX_NODES).fill(0);

  constructor(private readonly radio: Radio) {
    this.changed = radio.system.createEvent();
  }

  get isInNetwork(): boolean {
    return this.current !== undefined;
  }

  get info(): NetworkInfo {
    if (!this.current) throw LdnResult.InvalidState;
    return this.current;
  }

  get ownNode(): NodeInfo {
    const node = findNode(this.info, this.radio.mac);
    if (!node) throw LdnResult.InvalidState;
    return node;
  }

  update(info: NetworkInfo): void {
    if (!this.current) this.disconnectReason = DisconnectReason.None;
    info.nodes.forEach((node, index) => {
      const old = this.current?.nodes[index];
      const isOther = old?.mac !== node.mac;
      const hasLeft = old?.isConnected && (isOther || !node.isConnected);
      const hasJoined = node.isConnected && (isOther || !old?.isConnected);
      if (hasLeft) void this.radio.link.dropPeer(old.address);
      const change = (hasLeft ? NodeChange.Disconnected : 0) | (hasJoined ? NodeChange.Connected : 0);
      this.nodeChanges[index] = (this.nodeChanges[index] ?? 0) | change;
    });
    this.current = info;
    this.changed.signal();
  }

  /** What has happened to each node since the last call. */
  takeNodeChanges(): number[] {
    const changes = [...this.nodeChanges];
    this.nodeChanges.fill(0);
    return changes;
  }

  /** Resolves when the sockets have let go of the network. */
  async leave(reason: DisconnectReason): Promise<void> {
    this.current = undefined;
    this.disconnectReason = reason;
    this.nodeChanges.fill(0);
    this.changed.signal();
    await this.radio.link.detach();
  }
}

export function findNode({ nodes }: NetworkInfo, mac: string): NodeInfo | undefined {
  return nodes.find((node) => node.isConnected && node.mac === mac);
}
