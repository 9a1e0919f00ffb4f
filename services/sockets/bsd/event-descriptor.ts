import { decode, encode, u64 } from '#horizon/binary/codec';
import { PollEvent } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { Descriptor, type Received } from '../stack/descriptor';

const MAX_COUNT = 2n ** 64n - 2n;

/** A counter that can be polled beside sockets, like Linux's eventfd. */
export class EventDescriptor extends Descriptor {
  constructor(
    private count: bigint,
    private readonly isSemaphore: boolean,
  ) {
    super();
  }

  get readiness(): number {
    return (this.count > 0n ? PollEvent.In : 0) | (this.count < MAX_COUNT ? PollEvent.Out : 0);
  }

  receive(capacity: number): Received {
    if (capacity < u64.size) throw Errno.EINVAL;
    if (this.count === 0n) throw Errno.EAGAIN;
    const taken = this.isSemaphore ? 1n : this.count;
    this.count -= taken;
    this.changed();
    return { data: encode(u64, taken) };
  }

  send(data: Uint8Array): number {
    const added = decode(u64, data);
    if (data.length !== u64.size || added > MAX_COUNT) throw Errno.EINVAL;
    if (this.count + added > MAX_COUNT) throw Errno.EAGAIN;
    this.count += added;
    this.changed();
    return u64.size;
  }
}
