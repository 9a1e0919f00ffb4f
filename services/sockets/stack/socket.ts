import { ANY_ADDRESS, NO_ENDPOINT, type Endpoint } from '#horizon/sysmodules/sockets/address';
import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';
import { Descriptor } from './descriptor';
import type { Network } from './network';
import type { PortTable } from './ports';

export const MAX_BUFFER_SIZE = 0x100000;

export interface SocketOptions {
  sendBufferSize: number;
  receiveBufferSize: number;
  receiveLowWater: number;
  sendLowWater: number;
  reusesAddress: boolean;
  reusesPort: boolean;
  allowsBroadcast: boolean;
  loopsMulticast: boolean;
  /** Undefined while SO_LINGER is off. */
  lingerSeconds: number | undefined;
}

export function defaultOptions(sendBufferSize: number, receiveBufferSize: number): SocketOptions {
  const clamp = (size: number): number => Math.max(1, Math.min(size, MAX_BUFFER_SIZE));
  return {
    sendBufferSize: clamp(sendBufferSize),
    receiveBufferSize: clamp(receiveBufferSize),
    receiveLowWater: 1,
    sendLowWater: 1,
    reusesAddress: false,
    reusesPort: false,
    allowsBroadcast: false,
    loopsMulticast: true,
    lingerSeconds: undefined,
  };
}

export abstract class Socket extends Descriptor {
  local = NO_ENDPOINT;
  /** SO_ERROR. The next call that reports it also clears it. */
  error: SocketError | undefined;
  /** Whether ShutdownAllSockets passes it over. */
  isExempt = false;
  /** The options that are only remembered. */
  readonly inertOptions = new Map<unknown, number>();

  abstract readonly type: number;
  abstract readonly protocol: number;
  protected abstract readonly ports: PortTable<Socket>;

  constructor(
    protected readonly network: Network,
    readonly options: SocketOptions,
  ) {
    super();
  }

  abstract get remote(): Endpoint | undefined;
  abstract get readableSize(): number;
  /** What has been sent and the peer has not yet taken. */
  abstract get unsentSize(): number;
  abstract connect(target: Endpoint): void;
  abstract shutDown(how: { read: boolean; write: boolean }): void;

  /** Port 0 takes any free one. */
  bind(endpoint: Endpoint): void | Promise<void> {
    if (this.local.port !== 0) throw Errno.EINVAL;
    if (!this.network.canBindTo(endpoint.address)) throw Errno.EADDRNOTAVAIL;
    this.local = this.ports.bind(this, endpoint);
  }

  takeError(): SocketError | undefined {
    const { error } = this;
    this.error = undefined;
    return error;
  }

  override close(): void {
    this.ports.release(this);
    super.close();
  }

  protected bindIfUnbound(): void {
    if (this.local.port === 0) this.local = this.ports.bind(this, { address: ANY_ADDRESS, port: 0 });
  }

  protected throwPendingError(): void {
    const error = this.takeError();
    if (error) throw error;
  }
}
