import type { ReceivedHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { Endpoint } from '#horizon/sysmodules/sockets/address';
import type { IClient } from '#horizon/sysmodules/sockets/bsd';
import { EventFdFlag, Fcntl, O_NONBLOCK, Shutdown } from '#horizon/sysmodules/sockets/constants';
import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';
import { MILLISECOND, SECOND } from '#horizon/time';
import type { Descriptor } from '../stack/descriptor';
import type { Network } from '../stack/network';
import { Socket } from '../stack/socket';
import { TcpSocket } from '../stack/tcp-socket';
import { readEndpoint, writeEndpoint } from './addresses';
import { readBatch, receiveBatch, sendBatch } from './batches';
import { Blocking } from './blocking';
import { createSocket, DEFAULT_CONFIG, type SocketKind } from './create';
import type { Descriptors } from './descriptors';
import { EventDescriptor } from './event-descriptor';
import { IOCTLS } from './ioctl';
import { findOption } from './options';
import { durationOf, MAX_POLLED, poll, select } from './polling';
import { NO_BYTES, withOutputs, withStatus, type Status } from './status';
import { readVariable } from './sysctl';

type In = Inputs<typeof IClient>;
type Out = Outputs<typeof IClient>;

const NO_ADDRESS = { address: NO_BYTES, addressSize: 0 };
const NO_VALUE = { value: NO_BYTES, valueSize: 0 };

function addressOutputs(endpoint: Endpoint | undefined, capacity: number): typeof NO_ADDRESS {
  const address = writeEndpoint(endpoint, capacity);
  return { address, addressSize: address.length };
}

/** One program's session, with its clones. Its descriptors close with it. */
export class Client implements Handler<typeof IClient> {
  private config = DEFAULT_CONFIG;
  private memory: ReceivedHandle | undefined;
  private readonly blocking: Blocking;

  /** A privileged client, one of bsd:s, may use the descriptors of others. */
  constructor(
    private readonly network: Network,
    private readonly descriptors: Descriptors,
    private readonly isPrivileged: boolean,
  ) {
    this.blocking = new Blocking(network.system.timers);
  }

  registerClient({ config, memory }: In['RegisterClient']): Out['RegisterClient'] {
    this.memory?.close();
    this.memory = memory.keep();
    return this.registerClientShared({ config });
  }

  registerClientShared({ config }: Pick<In['RegisterClientShared'], 'config'>): Out['RegisterClientShared'] {
    this.config = config;
    return {};
  }

  startMonitoring(): void {
    // The console uses this second session to notice a program's end. Here the first one closing says the same.
  }

  socket(kind: In['Socket']): Promise<Status> {
    return withStatus(() => this.create(kind, false));
  }

  socketExempt(kind: In['SocketExempt']): Promise<Status> {
    return withStatus(() => this.create(kind, true));
  }

  open({ path }: In['Open']): Promise<Status> {
    return withStatus(() => {
      throw path.startsWith('/dev/bpf') ? this.lacking('/dev/bpf', Errno.ENOENT) : Errno.ENOENT;
    });
  }

  select({ count, timeout, waitsForever, readSet, writeSet, errorSet }: In['Select']): Promise<Out['Select']> {
    return withOutputs({ readSet, writeSet, errorSet }, async () => {
      const timeoutNs = waitsForever ? Infinity : durationOf(timeout);
      if (count < 0 || count > MAX_POLLED || timeoutNs === undefined) throw Errno.EINVAL;
      const sets = [readSet, writeSet, errorSet];
      const { readyCount, readySets } = await select(this.blocking, (fd) => this.find(fd), { count, sets, timeoutNs });
      const [readable = NO_BYTES, writable = NO_BYTES, failed = NO_BYTES] = readySets;
      return { ret: readyCount, readSet: readable, writeSet: writable, errorSet: failed };
    });
  }

  poll({ count, timeoutMs, entries }: In['Poll']): Promise<Out['Poll']> {
    return withOutputs({ entries }, async () => {
      if (count > Math.min(entries.length, MAX_POLLED) || timeoutMs < -1) throw Errno.EINVAL;
      const timeoutNs = timeoutMs < 0 ? Infinity : timeoutMs * MILLISECOND;
      const polled = await poll(this.blocking, (fd) => this.find(fd), entries.slice(0, count), timeoutNs);
      return { ret: polled.filter(({ revents }) => revents).length, entries: polled };
    });
  }

  sysctl({ name, newValue, valueCapacity }: In['Sysctl']): Promise<Out['Sysctl']> {
    return withOutputs(NO_VALUE, () => {
      const value = readVariable(name, newValue, this.config);
      if (!value) throw this.lacking(`sysctl ${name.slice(0, 2).join('.')}`, Errno.ENOENT);
      if (valueCapacity > 0 && valueCapacity < value.length) throw Errno.ENOMEM;
      return { value, valueSize: value.length };
    });
  }

  recv(input: In['Recv']): Promise<Out['Recv']> {
    return this.recvFrom({ ...input, addressCapacity: 0 });
  }

  recvFrom({ fd, flags, dataCapacity, addressCapacity }: In['RecvFrom']): Promise<Out['RecvFrom']> {
    return withOutputs({ data: NO_BYTES, ...NO_ADDRESS }, async () => {
      const { data, source } = await this.blocking.receive(this.get(fd), dataCapacity, flags);
      return { ret: data.length, data, ...addressOutputs(source, addressCapacity) };
    });
  }

  send(input: In['Send']): Promise<Status> {
    return this.sendTo({ ...input, address: NO_BYTES });
  }

  sendTo({ fd, flags, data, address }: In['SendTo']): Promise<Status> {
    return withStatus(() =>
      this.blocking.send(this.get(fd), data, flags, address.length ? readEndpoint(address) : undefined),
    );
  }

  accept({ fd, addressCapacity }: In['Accept']): Promise<Out['Accept']> {
    return withOutputs(NO_ADDRESS, () => {
      const listener = this.getTcp(fd);
      return this.blocking.retry(listener, 'receive', 0, () => {
        this.descriptors.checkRoom(this);
        const socket = listener.accept();
        return {
          ret: this.descriptors.add(socket, this),
          ...addressOutputs(socket.connection?.remote, addressCapacity),
        };
      });
    });
  }

  bind({ fd, address }: In['Bind']): Promise<Status> {
    return withStatus(() => this.getSocket(fd).bind(readEndpoint(address)));
  }

  connect({ fd, address }: In['Connect']): Promise<Status> {
    return withStatus(async () => {
      const socket = this.getSocket(fd);
      socket.connect(readEndpoint(address));
      if (socket instanceof TcpSocket) await this.blocking.connect(socket);
    });
  }

  getPeerName({ fd, addressCapacity }: In['GetPeerName']): Promise<Out['GetPeerName']> {
    return withOutputs(NO_ADDRESS, () => {
      const { remote } = this.getSocket(fd);
      if (!remote) throw Errno.ENOTCONN;
      return addressOutputs(remote, addressCapacity);
    });
  }

  getSockName({ fd, addressCapacity }: In['GetSockName']): Promise<Out['GetSockName']> {
    return withOutputs(NO_ADDRESS, () => addressOutputs(this.getSocket(fd).local, addressCapacity));
  }

  getSockOpt({ fd, level, name, valueCapacity }: In['GetSockOpt']): Promise<Out['GetSockOpt']> {
    return withOutputs(NO_VALUE, () => {
      const socket = this.getSocket(fd);
      const value = this.optionOf(socket, level, name).get?.(socket).subarray(0, valueCapacity);
      if (!value) throw Errno.ENOPROTOOPT;
      return { value, valueSize: value.length };
    });
  }

  setSockOpt({ fd, level, name, value }: In['SetSockOpt']): Promise<Status> {
    return withStatus(() => {
      const socket = this.getSocket(fd);
      const option = this.optionOf(socket, level, name);
      if (!option.set) throw Errno.ENOPROTOOPT;
      option.set(socket, value);
      socket.changed();
    });
  }

  listen({ fd, backlog }: In['Listen']): Promise<Status> {
    return withStatus(() => this.getTcp(fd).listen(backlog));
  }

  ioctl({ fd, request, argument, tableCapacity }: In['Ioctl']): Promise<Out['Ioctl']> {
    return withOutputs({ argument: NO_BYTES, table: NO_BYTES }, () => {
      const socket = this.getSocket(fd);
      const ioctl = IOCTLS.get(request);
      if (!ioctl) throw this.lacking(`ioctl 0x${request.toString(16)}`, Errno.ENOTTY);
      return { table: NO_BYTES, ...ioctl({ socket, network: this.network, argument, tableCapacity }) };
    });
  }

  fcntl({ fd, command, flags }: In['Fcntl']): Promise<Status> {
    return withStatus(() => {
      const descriptor = this.get(fd);
      if (command === Fcntl.GetFlags) return descriptor.isNonBlocking ? O_NONBLOCK : 0;
      if (command !== Fcntl.SetFlags) throw Errno.EOPNOTSUPP;
      descriptor.isNonBlocking = Boolean(flags & O_NONBLOCK);
      return 0;
    });
  }

  shutdown({ fd, how }: In['Shutdown']): Promise<Status> {
    return withStatus(() => {
      const socket = this.getSocket(fd);
      if (how < Shutdown.Read || how > Shutdown.Both) throw Errno.EINVAL;
      socket.shutDown({ read: how !== Shutdown.Write, write: how !== Shutdown.Read });
    });
  }

  async shutdownAllSockets({ includesExempt }: In['ShutdownAllSockets']): Promise<Status> {
    for (const fd of this.descriptors.ownedBy(this)) {
      const socket = this.find(fd);
      if (socket instanceof Socket && (includesExempt || !socket.isExempt))
        await this.shutdown({ fd, how: Shutdown.Both });
    }
    return { ret: 0, errno: 0 };
  }

  write(input: In['Write']): Promise<Status> {
    return this.send({ ...input, flags: 0 });
  }

  read(input: In['Read']): Promise<Out['Read']> {
    return this.recv({ ...input, flags: 0 });
  }

  close({ fd }: In['Close']): Promise<Status> {
    return withStatus(async () => {
      const descriptor = this.get(fd);
      const socket = this.descriptors.isLastReference(fd) && descriptor instanceof Socket ? descriptor : undefined;
      const lingerSeconds = socket?.options.lingerSeconds;
      if (lingerSeconds && !socket.isNonBlocking) await this.blocking.drain(socket, lingerSeconds * SECOND);
      if (this.find(fd) === descriptor) this.descriptors.remove(fd);
    });
  }

  duplicateSocket({ fd }: In['DuplicateSocket']): Promise<Status> {
    return withStatus(() => {
      const descriptor = this.get(fd);
      this.descriptors.checkRoom(this);
      return this.descriptors.add(descriptor, this);
    });
  }

  recvMMsg({ fd, count, flags, timeout, batch }: In['RecvMMsg']): Promise<Out['RecvMMsg']> {
    return withOutputs({ batch: NO_BYTES }, () => {
      const timeoutNs = timeout.seconds * SECOND + timeout.nanoseconds;
      return receiveBatch(this.blocking, this.getSocket(fd), readBatch(batch, count), { flags, timeoutNs });
    });
  }

  sendMMsg({ fd, count, flags, batch }: In['SendMMsg']): Promise<Out['SendMMsg']> {
    return withOutputs({ batch: NO_BYTES }, () =>
      sendBatch(this.blocking, this.getSocket(fd), readBatch(batch, count), flags),
    );
  }

  eventFd({ flags, initialValue }: In['EventFd']): Promise<Status> {
    return withStatus(() => {
      if (flags & ~(EventFdFlag.Semaphore | EventFdFlag.NonBlocking)) throw Errno.EINVAL;
      this.descriptors.checkRoom(this);
      const event = new EventDescriptor(initialValue, Boolean(flags & EventFdFlag.Semaphore));
      event.isNonBlocking = Boolean(flags & EventFdFlag.NonBlocking);
      return this.descriptors.add(event, this);
    });
  }

  dispose(): void {
    for (const fd of this.descriptors.ownedBy(this)) this.descriptors.remove(fd);
    this.memory?.close();
  }

  private create(kind: SocketKind, isExempt: boolean): number {
    this.descriptors.checkRoom(this);
    const socket = createSocket(this.network, this.config, kind);
    socket.isExempt = isExempt;
    return this.descriptors.add(socket, this);
  }

  private find(fd: number): Descriptor | undefined {
    const entry = this.descriptors.find(fd);
    return entry && (entry.owner === this || this.isPrivileged) ? entry.descriptor : undefined;
  }

  private get(fd: number): Descriptor {
    const descriptor = this.find(fd);
    if (!descriptor) throw Errno.EBADF;
    return descriptor;
  }

  private getSocket(fd: number): Socket {
    const descriptor = this.get(fd);
    if (!(descriptor instanceof Socket)) throw Errno.ENOTSOCK;
    return descriptor;
  }

  private getTcp(fd: number): TcpSocket {
    const socket = this.getSocket(fd);
    if (!(socket instanceof TcpSocket)) throw Errno.EOPNOTSUPP;
    return socket;
  }

  private optionOf(socket: Socket, level: number, name: number) {
    const option = findOption(socket, level, name);
    if (!option)
      throw this.lacking(`socket option 0x${(name >>> 0).toString(16)} of level ${level}`, Errno.ENOPROTOOPT);
    return option;
  }

  /** Lists what Atoll lacks in the run's result, and gives the errno to fail with. */
  private lacking(what: string, errno: SocketError): SocketError {
    this.network.system.reportUnimplemented(`bsd ${what}`);
    return errno;
  }
}
