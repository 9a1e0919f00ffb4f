// Kernel objects as a sysmodule holds them: each is an id on the link.
import type { HandleKind, KernelHandle, PhysicalRange, PinnedMemory, ProcessHandle } from '#horizon/ipc/handles';
import { KernelResult } from '#horizon/results/kernel';
import { Handle, HandleKind as WireKind } from '#proto/hipc';
import type { Turns } from './turns';

const KINDS: Record<WireKind, HandleKind> = {
  [WireKind.UNSPECIFIED]: 'none',
  [WireKind.EVENT]: 'event',
  [WireKind.SHARED_MEMORY]: 'sharedMemory',
  [WireKind.TRANSFER_MEMORY]: 'transferMemory',
  [WireKind.PROCESS]: 'process',
  [WireKind.SESSION]: 'session',
  [WireKind.OTHER]: 'other',
};

export class LinkHandle implements PinnedMemory, ProcessHandle {
  readonly kind: HandleKind;
  readonly size: number;
  readonly processId: number;
  ranges: PhysicalRange[] = [];
  private isKept = false;
  protected isClosed = false;

  constructor(
    protected readonly turns: Turns,
    readonly wire: Handle,
  ) {
    this.kind = KINDS[wire.kind];
    this.size = wire.size;
    this.processId = wire.processId;
  }

  keep(): this {
    this.isKept = true;
    return this;
  }

  closeUnlessKept(): void {
    // An odd id is this sysmodule's own object, passed back to it.
    if (!this.isKept && this.wire.id % 2 === 0) this.close();
  }

  close(): void {
    if (!this.isClosed && this.kind !== 'none') this.turns.emit({ $case: 'closeHandle', value: this.wire.id });
    this.isClosed = true;
  }

  async read(offset: number, size: number): Promise<Uint8Array> {
    if (!isRange(offset, size)) throw KernelResult.InvalidCurrentMemory;
    return (await this.turns.ask({ $case: 'readMemory', value: { object: this.wire.id, offset, size } })).data;
  }

  write(offset: number, data: Uint8Array): void {
    if (!isRange(offset, data.length)) return;
    // The effect is encoded when the turn ends, by when the caller may have used its array again.
    this.turns.emit({ $case: 'writeMemory', value: { object: this.wire.id, offset, data: new Uint8Array(data) } });
  }

  async pin(address: number, size: number): Promise<PinnedMemory> {
    if (!isRange(address, size)) throw KernelResult.InvalidCurrentMemory;
    const answer = await this.turns.ask({ $case: 'pinMemory', value: { object: this.wire.id, offset: address, size } });
    const pinned = new LinkHandle(this.turns, answer.handle ?? Handle.create());
    pinned.ranges = answer.ranges;
    return pinned;
  }
}

function isRange(offset: number, size: number): boolean {
  return offset >= 0 && size >= 0 && Number.isSafeInteger(offset + size);
}

/** An event that this sysmodule signals. A client that is sent it gets the readable end. */
export class Event extends LinkHandle {
  constructor(turns: Turns) {
    super(turns, Handle.create({ kind: WireKind.EVENT, id: turns.nextId() }));
    turns.emit({ $case: 'createEvent', value: this.wire.id });
  }

  signal(): void {
    if (!this.isClosed) this.turns.emit({ $case: 'signalEvent', value: this.wire.id });
  }

  clear(): void {
    if (!this.isClosed) this.turns.emit({ $case: 'clearEvent', value: this.wire.id });
  }
}

export function toWire(handle: KernelHandle): Handle {
  if (handle instanceof LinkHandle) return handle.wire;
  if (handle.kind === 'none') return Handle.create();
  throw new Error(`a ${handle.kind} handle that the runtime did not make cannot be sent`);
}
