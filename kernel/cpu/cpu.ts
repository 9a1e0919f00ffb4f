// The kernel's end of the mailbox. Changes to address spaces are queued, and travel with the next slice.
import { setImmediate } from 'node:timers/promises';
import { getSystemErrorName } from 'node:util';
import { KernelResult } from '#horizon/results/kernel';
import { Doorbell, SharedFile } from '#mesh/shared-file';
import { Context } from './context';
import * as mailbox from './mailbox';
import { Action, Field, OrderKind, Stop, Turn } from './mailbox';

/** What cpu-core keeps for one guest process: its mappings and its compiled code. */
export class CpuSpace {
  private isDestroyed = false;

  constructor(
    private readonly orders: number[],
    readonly id: number,
  ) {}

  map(address: number, size: number, physical: number, permission: number): void {
    this.order(OrderKind.Map, address, size, physical, permission);
  }

  unmap(address: number, size: number): void {
    this.order(OrderKind.Unmap, address, size);
  }

  /** Drops the code that was compiled from a range, wherever that has changed. */
  invalidate(address: number, size: number): void {
    this.order(OrderKind.Invalidate, address, size);
  }

  setBreakpoint(address: number, isSet: boolean): void {
    this.order(isSet ? OrderKind.SetBreakpoint : OrderKind.ClearBreakpoint, address);
  }

  /** A thread stops before an access of one of these kinds, given as permissions, to the range. */
  setWatchpoint(address: number, size: number, accesses: number, isSet: boolean): void {
    this.order(isSet ? OrderKind.Watch : OrderKind.Unwatch, address, size, 0, accesses);
  }

  destroy(): void {
    this.order(OrderKind.Destroy);
    this.isDestroyed = true;
  }

  private order(kind: number, address = 0, size = 0, physical = 0, permission = 0): void {
    if (!this.isDestroyed) this.orders.push(kind, this.id, address, size, physical, permission);
  }
}

export interface Slice {
  space: CpuSpace;
  context: Context;
  nowNs: number;
  /** In instructions. A slice ends with a block of code, so it may run a little over, and resume below 0. */
  budget: number;
  isSingleStep: boolean;
}

/** How long the event loop can go unattended. */
const PATIENCE_MS = 20;

export class CpuUnavailableError extends Error {}

export class Cpu {
  /** False once cpu-core has died, or been given up on. */
  isAvailable = true;
  private readonly fields: Float64Array;
  private readonly doorbell: Doorbell;
  private readonly orders: number[] = [];
  private readonly usedSlots = new Set<number>();
  private lastSpaceId = 0;

  constructor(readonly file: SharedFile) {
    this.fields = new Float64Array(file.buffer);
    this.doorbell = new Doorbell(file.buffer, true);
  }

  /** How the last slice ended. */
  get stop(): number {
    return this.field(Field.Stop);
  }

  get svcId(): number {
    return this.field(Field.Detail);
  }

  /** Of a watchpoint's hit, as a permission. */
  get watchedAccess(): number {
    return this.field(Field.Detail);
  }

  get executed(): number {
    return this.field(Field.Executed);
  }

  get faultAddress(): bigint {
    return new DataView(this.file.buffer).getBigUint64(8 * Field.FaultAddress, true);
  }

  createSpace(): CpuSpace {
    return new CpuSpace(this.orders, ++this.lastSpaceId);
  }

  createContext(): Context {
    let slot = 0;
    while (this.usedSlots.has(slot)) slot++;
    if (slot >= mailbox.MAX_CONTEXTS) throw KernelResult.OutOfResource;
    this.usedSlots.add(slot);
    return new Context(slot, this.file.buffer, mailbox.CONTEXTS_OFFSET + slot * mailbox.CONTEXT_SIZE);
  }

  releaseContext({ slot }: Context): void {
    this.usedSlots.delete(slot);
  }

  /** Runs a slice. Returns a promise only if that takes too long to keep the event loop waiting. */
  execute(slice: Slice): Promise<void> | undefined {
    if (this.orders.length > mailbox.MAX_ORDERS * mailbox.ORDER_LENGTH) {
      return this.flush().then(() => this.execute(slice));
    }
    const { fields } = this;
    fields[Field.Space] = slice.space.id;
    fields[Field.Context] = slice.context.slot;
    fields[Field.NowNs] = slice.nowNs;
    fields[Field.Budget] = slice.budget;
    return this.call(slice.isSingleStep ? Action.Step : Action.Run);
  }

  /** Ends a run, whose spaces must have been destroyed. */
  async reset(): Promise<void> {
    this.usedSlots.clear();
    await this.flush();
  }

  private async flush(): Promise<void> {
    while (this.orders.length > 0) await this.call(Action.None);
  }

  private field(index: number): number {
    return this.fields[index] ?? 0;
  }

  private call(action: number): Promise<void> | undefined {
    const count = Math.min(this.orders.length / mailbox.ORDER_LENGTH, mailbox.MAX_ORDERS);
    if (count > 0) this.fields.set(this.orders.splice(0, count * mailbox.ORDER_LENGTH), Field.Orders);
    this.fields[Field.OrderCount] = count;
    this.fields[Field.Action] = action;
    this.doorbell.change(Turn.Kernels, Turn.Cpus);
    if (!this.doorbell.awaitChange(Turn.Cpus, PATIENCE_MS)) return this.awaitPatiently();
    this.checkForError();
    return undefined;
  }

  private async awaitPatiently(): Promise<void> {
    do {
      await setImmediate();
      if (!this.isAvailable) throw new CpuUnavailableError('cpu-core has gone');
    } while (!this.doorbell.awaitChange(Turn.Cpus, PATIENCE_MS));
    this.checkForError();
  }

  private checkForError(): void {
    if (this.stop !== Stop.Error) return;
    this.isAvailable = false;
    throw new CpuUnavailableError(`cpu-core cannot map memory: ${getSystemErrorName(-this.field(Field.Detail))}`);
  }
}
