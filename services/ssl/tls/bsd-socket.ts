import { decode } from '#horizon/binary/codec';
import type { Client } from '#horizon/ipc/interface';
import { formatEndpoint, SockAddrIn } from '#horizon/sysmodules/sockets/address';
import type { IClient } from '#horizon/sysmodules/sockets/bsd';
import { Fcntl, MessageFlag, O_NONBLOCK } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { MILLISECOND } from '#horizon/time';
import { resultOfErrno } from './errors';

const MAX_POLL_MS = 0x7fffffff;

function checked<T extends { ret: number; errno: number }>(reply: T): T {
  if (reply.ret < 0) throw resultOfErrno(reply.errno);
  return reply;
}

/** ssl's own descriptor for a client's socket. Every call is a request to bsd, through the kernel. */
export class BsdSocket {
  private constructor(
    private readonly bsd: Client<typeof IClient>,
    private readonly fd: number,
    readonly peer: string,
  ) {}

  static async duplicate(bsd: Client<typeof IClient>, original: number): Promise<BsdSocket> {
    const { address } = checked(await bsd.call('GetPeerName', { fd: original, addressCapacity: SockAddrIn.size }));
    const fd = checked(await bsd.call('DuplicateSocket', { fd: original })).ret;
    await bsd.call('Fcntl', { fd, command: Fcntl.SetFlags, flags: O_NONBLOCK });
    return new BsdSocket(bsd, fd, formatEndpoint(decode(SockAddrIn, address)));
  }

  /** Undefined if nothing has come, and empty if nothing more will. */
  async receive(dataCapacity: number): Promise<Uint8Array | undefined> {
    const reply = await this.bsd.call('Recv', { fd: this.fd, flags: MessageFlag.DontWait, dataCapacity });
    return reply.errno === Errno.EAGAIN.code ? undefined : checked(reply).data;
  }

  /** Returns how much there was room for. */
  async send(data: Uint8Array): Promise<number> {
    const reply = await this.bsd.call('Send', { fd: this.fd, flags: MessageFlag.DontWait, data });
    return reply.errno === Errno.EAGAIN.code ? 0 : checked(reply).ret;
  }

  /** Returns the events that came in time. */
  async poll(events: number, timeoutNs: number): Promise<number> {
    const timeoutMs = Math.max(0, Math.min(Math.ceil(timeoutNs / MILLISECOND), MAX_POLL_MS));
    const entries = [{ fd: this.fd, events, revents: 0 }];
    const reply = checked(await this.bsd.call('Poll', { count: 1, timeoutMs, entries, entriesCapacity: 1 }));
    return reply.entries[0]?.revents ?? 0;
  }

  async close(): Promise<void> {
    await this.bsd.call('Close', { fd: this.fd });
  }
}
