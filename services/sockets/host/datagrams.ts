import { createSocket, type Socket } from 'node:dgram';
import {
  ANY_ADDRESS,
  formatAddress,
  isLoopback,
  LOOPBACK_ADDRESS,
  parseAddress,
  type Endpoint,
} from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { NetworkMode } from '#proto/network';
import { Exposure } from '../stack/exposure';
import type { UdpSocket } from '../stack/udp-socket';
import type { Host } from './host';

/** In each direction, between the host's socket and the guest's. */
const MAX_IN_TRANSIT = 256;

/** The host's sockets behind one UDP socket of a guest. There are none until it is published or sends outside. */
export class HostDatagrams {
  private published: Socket | undefined;
  private ephemeral: Socket | undefined;
  private arriving = 0;
  private leaving = 0;
  private isClosed = false;
  private readonly exposure: Exposure;

  constructor(
    private readonly host: Host,
    private readonly guest: UdpSocket,
  ) {
    this.exposure = new Exposure(host.system);
  }

  async publish(): Promise<void> {
    this.published = await this.host.publish(this.guest.local.port, 'udp', ({ hostAddress, hostPort }) =>
      this.open(hostAddress, hostPort),
    );
    if (this.isClosed) this.close();
    else if (this.published) this.exposure.set(true);
  }

  send(data: Uint8Array, target: Endpoint): void {
    if (this.leaving >= MAX_IN_TRANSIT) throw Errno.ENOBUFS;
    this.exposure.set(true);
    this.leaving++;
    // UDP promises nothing, so a datagram that the host cannot send is a lost one.
    this.socketFor(target).send(data, target.port, formatAddress(target.address), () => {
      if (--this.leaving === 0 && this.isClosed) this.close();
    });
  }

  close(): void {
    this.isClosed = true;
    this.exposure.set(false);
    if (this.leaving > 0) return;
    this.published?.close();
    this.ephemeral?.close();
    this.published = this.ephemeral = undefined;
  }

  private socketFor({ address }: Endpoint): Socket {
    const { published } = this;
    if (published && (isLoopback(address) || !published.address().address.startsWith('127.'))) return published;
    const own = this.host.mode === NetworkMode.HOST ? ANY_ADDRESS : LOOPBACK_ADDRESS;
    return (this.ephemeral ??= this.open(formatAddress(own), 0).on('error', () => undefined));
  }

  private open(address: string, port: number): Socket {
    const socket = createSocket('udp4', (data, sender) => {
      if (this.arriving >= MAX_IN_TRANSIT) return;
      this.arriving++;
      this.host.system.enter(() => {
        this.arriving--;
        const source = { address: parseAddress(sender.address) ?? ANY_ADDRESS, port: sender.port };
        if (this.host.isReachable) this.guest.deliver({ source, destination: this.guest.local, data });
      });
    });
    return socket.bind(port, address, () => socket.setBroadcast(true));
  }
}
