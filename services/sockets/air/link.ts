import {
  BROADCAST_ADDRESS,
  broadcastAddressOf,
  isMulticast,
  isOnLink,
  MAX_PORT,
  type Address,
  type Endpoint,
  type Link,
} from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import type { Air } from '#mesh/air';
import type { Unsubscribe } from '#mesh/bus';
import { topic, type Topic } from '#mesh/subjects';
import { AirPacket, StreamSignal } from '#proto/air';
import type { Connection } from '../stack/connection';
import type { LocalLink, Network } from '../stack/network';
import type { Datagram } from '../stack/udp-socket';
import { AirStream, type Payload } from './stream';

/** Between two turns. Streams stay far below it by their flow control, so only a flood loses packets. */
const MAX_ARRIVING_SIZE = 0x4000000;
const PACKET_OVERHEAD = 0x100;

/** The console's interface in an ldn or lp2p network. Without `air`, nobody else is there. */
export class AirLink implements LocalLink {
  readonly address: Address;
  readonly mask: Address;
  private readonly streams = new Map<string, { peer: Address; stream: AirStream }>();
  private readonly subscriptions: Unsubscribe[];
  private arrivingSize = 0;

  constructor(
    private readonly network: Network,
    readonly air: Air | undefined,
    private readonly networkId: string,
    link: Link,
  ) {
    ({ address: this.address, mask: this.mask } = link);
    const listen = (address: Address) =>
      air?.listen(this.topicOf(address), (...packet) => this.arrive(...packet)) ?? [];
    this.subscriptions = [this.address, BROADCAST_ADDRESS].flatMap(listen);
    // If the last packet of a stream was lost meanwhile, no later one would show it.
    if (air) this.subscriptions.push(air.onReconnect(() => network.system.enter(() => this.abortStreams())));
  }

  dial(connection: Connection, local: Endpoint): void {
    const stream = this.createStream(local.port, connection.remote);
    stream.guest = connection;
    connection.attach(stream);
    stream.open();
  }

  sendDatagram({ source, destination, data }: Datagram): void {
    this.send(source.port, destination, { $case: 'datagram', value: data });
  }

  dropPeer(address: Address): void {
    for (const { peer, stream } of this.streams.values()) if (peer === address) stream.break(Errno.ECONNRESET);
  }

  close(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    for (const { stream } of this.streams.values()) stream.break(Errno.ENETDOWN);
  }

  private abortStreams(): void {
    for (const { stream } of this.streams.values()) stream.abort(Errno.ECONNRESET);
  }

  private isForAll(address: Address): boolean {
    return address === BROADCAST_ADDRESS || address === broadcastAddressOf(this) || isMulticast(address);
  }

  private topicOf(address: Address): Topic<AirPacket> {
    return topic(`ip.${this.networkId}.${this.isForAll(address) ? 'all' : address}`, AirPacket);
  }

  private send(sourcePort: number, { address, port }: Endpoint, payload: Payload, sequence = 0): void {
    const packet = { sourceAddress: this.address, sourcePort, destinationAddress: address, destinationPort: port };
    this.air?.send(this.topicOf(address), { ...packet, payload, sequence });
  }

  private createStream(localPort: number, remote: Endpoint): AirStream {
    const key = keyOf(localPort, remote);
    this.streams.get(key)?.stream.break(Errno.ECONNRESET);
    const stream = new AirStream(
      (payload, sequence) => this.send(localPort, remote, payload, sequence),
      () => this.streams.get(key)?.stream === stream && this.streams.delete(key),
    );
    this.streams.set(key, { peer: remote.address, stream });
    return stream;
  }

  private arrive(packet: AirPacket, size: number): void {
    if (this.arrivingSize > MAX_ARRIVING_SIZE) return;
    this.arrivingSize += size + PACKET_OVERHEAD;
    this.network.system.enter(() => {
      this.arrivingSize -= size + PACKET_OVERHEAD;
      if (this.network.localLink === this) this.receive(packet);
    });
  }

  private receive(packet: AirPacket): void {
    const { sourceAddress, sourcePort, destinationAddress, destinationPort, payload } = packet;
    if (!isOnLink(sourceAddress, this) || Math.max(sourcePort, destinationPort) > MAX_PORT) return;
    const source = { address: sourceAddress, port: sourcePort };
    const destination = { address: destinationAddress, port: destinationPort };
    const isForThis = destinationAddress === this.address;
    if (payload?.$case === 'datagram') {
      if (isForThis || this.isForAll(destinationAddress))
        this.network.deliver({ source, destination, data: payload.value });
      return;
    }
    if (!isForThis) return;
    if (payload?.$case === 'signal' && payload.value === StreamSignal.OPEN) {
      const stream = this.createStream(destinationPort, source);
      stream.receive(packet);
      stream.guest = this.network.admit(stream, destination, source, 'air');
      return stream.guest ? stream.establish() : stream.reset();
    }
    const known = this.streams.get(keyOf(destinationPort, source));
    if (known) known.stream.receive(packet);
    else if (payload?.$case === 'streamData') this.createStream(destinationPort, source).reset();
  }
}

function keyOf(localPort: number, { address, port }: Endpoint): string {
  return `${localPort} ${address} ${port}`;
}
