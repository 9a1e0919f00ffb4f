import { encode, zeroed } from '#horizon/binary/codec';
import type { Result } from '#horizon/result';
import { LdnResult } from '#horizon/results/ldn';
import {
  AcceptPolicy,
  DisconnectReason,
  MAX_NODES,
  MAX_USER_NAME_SIZE,
  NetworkInfo,
  NetworkType,
  NodeInfo,
  SecurityMode,
  type AddressEntry,
  type NetworkConfig,
  type SecurityParameter,
} from '#horizon/sysmodules/ldn/types';
import type { Address } from '#horizon/sysmodules/sockets/address';
import type { Unsubscribe } from '#mesh/bus';
import { Presence, type JoinRequest } from '#proto/air';
import { BEST_LINK_LEVEL } from '../action-frames';
import { keyFrom } from '../identity';
import { subnetOf } from '../local-link';
import { isPresence, type Body, type Radio } from '../radio';
import type { Membership } from './membership';

export interface NetworkPlan {
  config: NetworkConfig;
  parameter: SecurityParameter;
  passphrase: Uint8Array;
  userName: Uint8Array;
  /** Addresses that are kept for certain consoles. */
  addresses: AddressEntry[];
}

/** What an access point may set before it has a network, and change while it has one. */
export interface AccessSettings {
  advertiseData: Uint8Array;
  policy: AcceptPolicy;
  filter: Set<string>;
}

/** A node, or a station that has been offered a place and is not yet connected. */
interface Seat {
  node: NodeInfo;
  stopWatching?: Unsubscribe;
}

/** A network that this console is the access point of. It alone decides who is in it. */
export class HostedNetwork {
  private readonly seats = new Map<string, Seat>();
  private readonly own: NodeInfo;
  private stopListening: Unsubscribe | undefined;
  private isOver = false;

  constructor(
    private readonly radio: Radio,
    private readonly membership: Membership,
    private readonly settings: AccessSettings,
    private readonly plan: NetworkPlan,
  ) {
    this.own = { ...this.newNode(radio.mac, plan.userName), isConnected: true };
    this.seats.set(radio.mac, { node: this.own });
  }

  async start(): Promise<void> {
    await this.radio.link.attach(this.radio.mac, this.plan.parameter.sessionId, this.own.address);
    if (this.isOver) throw LdnResult.InvalidState;
    this.stopListening = this.radio.listen((body, sender) => this.hear(body, sender));
    this.announce();
  }

  /** Tells the guest, the members and those who scan how the network is now. */
  announce(): void {
    if (!this.stopListening) return;
    const info = this.describe();
    const value = encode(NetworkInfo, info);
    this.radio.beacon = { $case: 'ldnBeacon', value };
    for (const { mac, isConnected } of info.nodes.slice(1)) {
      if (isConnected) this.radio.send(mac, { $case: 'networkUpdate', value });
    }
    this.membership.update(info);
  }

  reject(address: Address): void {
    const node = this.nodes.find((candidate) => candidate.isConnected && candidate.address === address);
    if (!node || node === this.own) throw LdnResult.NodeNotFound;
    this.radio.send(node.mac, { $case: 'farewell', value: DisconnectReason.Rejected });
    this.unseat(node.mac);
  }

  destroy(reason: DisconnectReason): Promise<void> {
    this.isOver = true;
    this.radio.beacon = undefined;
    this.stopListening?.();
    for (const [mac, { stopWatching }] of this.seats) {
      stopWatching?.();
      if (mac !== this.radio.mac) this.radio.send(mac, { $case: 'farewell', value: reason });
    }
    return this.membership.leave(reason);
  }

  private get nodes(): NodeInfo[] {
    return [...this.seats.values()].map(({ node }) => node);
  }

  private hear(body: Body, sender: string): void {
    if (sender === this.radio.mac) return;
    const node = this.seats.get(sender)?.node;
    if (body.$case === 'joinRequest') this.radio.send(sender, this.answer(body.value, sender));
    else if (body.$case === 'farewell') this.unseat(sender);
    else if (isPresence(body, Presence.JOIN_CONFIRMED) && node && !node.isConnected) {
      node.isConnected = true;
      this.announce();
    }
  }

  private answer(request: JoinRequest, mac: string): Body {
    // A station that asks again has lost its place without saying so.
    this.unseat(mac);
    const refusal = this.objectionTo(request, mac);
    if (refusal) return { $case: 'joinRefusal', value: refusal.code };
    const node = this.newNode(mac, request.userName);
    this.seats.set(mac, { node, stopWatching: this.radio.watch(mac, () => this.unseat(mac)) });
    return { $case: 'joinOffer', value: node.address };
  }

  private objectionTo({ sessionId, key, version }: JoinRequest, mac: string): Result | undefined {
    const { config, parameter, passphrase } = this.plan;
    if (sessionId !== parameter.sessionId) return LdnResult.NetworkNotFound;
    if (key !== keyFrom(parameter.serverRandom, passphrase)) return LdnResult.ConnectFailed;
    if (version !== config.version)
      return version < config.version ? LdnResult.VersionTooLow : LdnResult.VersionTooHigh;
    if (!admits(this.settings, mac)) return LdnResult.ConnectRejected;
    return this.seats.size >= config.maxNodes ? LdnResult.NodeCountLimit : undefined;
  }

  private unseat(mac: string): void {
    const seat = this.seats.get(mac);
    this.seats.delete(mac);
    seat?.stopWatching?.();
    if (seat?.node.isConnected) this.announce();
  }

  /** With the lowest node id and address that are free. */
  private newNode(mac: string, userName: Uint8Array): NodeInfo {
    const { addresses, parameter, config } = this.plan;
    const { nodes } = this;
    let nodeId = 0;
    while (nodes.some((node) => node.nodeId === nodeId)) nodeId++;
    let address = subnetOf(parameter.sessionId, addresses[0]?.address) + 1;
    while ([...nodes, ...addresses].some((other) => other.address === address)) address++;
    address = addresses.find((entry) => entry.mac === mac)?.address ?? address;
    return {
      address,
      mac,
      nodeId,
      isConnected: false,
      userName: userName.subarray(0, MAX_USER_NAME_SIZE),
      version: config.version,
    };
  }

  private describe(): NetworkInfo {
    const { config, parameter } = this.plan;
    const { advertiseData, policy } = this.settings;
    const connected = this.nodes.filter(({ isConnected }) => isConnected);
    const nodeAt = (nodeId: number): NodeInfo => ({
      ...(connected.find((node) => node.nodeId === nodeId) ?? zeroed(NodeInfo)),
      nodeId,
    });
    return {
      ...config,
      ...parameter,
      bssid: this.radio.mac,
      ssid: { length: parameter.sessionId.length, text: parameter.sessionId },
      linkLevel: BEST_LINK_LEVEL,
      networkType: NetworkType.Ldn,
      // A retail console uses this mode whatever it is asked for.
      securityMode: SecurityMode.Product,
      acceptPolicy: policy,
      nodeCount: connected.length,
      nodes: Array.from({ length: MAX_NODES }, (_, nodeId) => nodeAt(nodeId)),
      advertiseSize: advertiseData.length,
      advertiseData,
    };
  }
}

function admits({ policy, filter }: AccessSettings, mac: string): boolean {
  if (policy === AcceptPolicy.BlackList) return !filter.has(mac);
  return policy === AcceptPolicy.WhiteList ? filter.has(mac) : policy === AcceptPolicy.AlwaysAccept;
}
