import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { HostControl } from '#horizon/sysmodules/nvdrv/host-control';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import { MILLISECOND } from '#horizon/time';
import type { Event } from '#runtime/handles';
import type { Device } from './device';
import type { Driver } from './driver';

type In = Arguments<typeof HostControl>;
type Out = Changes<typeof HostControl>;

const EVENT_COUNT = 64;
/** With this bit, an event's id has its slot in the low 16 bits; without, in the low 4. */
const WIDE_EVENT_ID = 0x10000000;

interface Slot {
  event: Event;
  /** Set while it waits. */
  cancel?: (() => void) | undefined;
}

export class HostControlDevice implements IoctlHandler<typeof HostControl>, Device {
  private readonly slots = new Map<number, Slot>();

  constructor(private readonly driver: Driver) {}

  syncptRead({ id }: In['SyncptRead']): Out['SyncptRead'] {
    return { value: this.driver.syncpoints.get(id).signalled.value };
  }

  syncptReadMax({ id }: In['SyncptReadMax']): Out['SyncptReadMax'] {
    return { value: this.driver.syncpoints.get(id).maximum };
  }

  syncptIncr({ id }: In['SyncptIncr']): void {
    const syncpoint = this.driver.syncpoints.get(id);
    if (syncpoint.executed.hasReached(syncpoint.maximum)) syncpoint.maximum = (syncpoint.executed.value + 1) >>> 0;
    syncpoint.advanceTo(syncpoint.executed.value + 1);
  }

  async syncptWait({ id, threshold, timeoutMs }: In['SyncptWait']): Promise<void> {
    const counter = this.driver.syncpoints.get(id).signalled;
    if (counter.hasReached(threshold)) return;
    if (timeoutMs === 0) throw NvError.Timeout;
    await new Promise<void>((resolve, reject) => {
      const cancel = counter.wait(threshold, () => {
        timer?.cancel();
        resolve();
      });
      const giveUp = (): void => {
        cancel();
        reject(NvError.Timeout);
      };
      const timer = timeoutMs > 0 ? this.driver.system.timers.after(timeoutMs * MILLISECOND, giveUp) : undefined;
    });
  }

  async syncptWaitEx(fields: In['SyncptWaitEx']): Promise<Out['SyncptWaitEx']> {
    await this.syncptWait(fields);
    return this.syncptRead(fields);
  }

  syncptWaitEvent(fields: In['SyncptWaitEvent']): Out['SyncptWaitEvent'] {
    if (this.isOver(fields)) return this.syncptRead(fields);
    const index = Array.from({ length: EVENT_COUNT }).findIndex((_, at) => !this.slots.get(at)?.cancel);
    if (index < 0) throw NvError.InsufficientMemory;
    if (!this.slots.has(index)) this.syncptAllocEvent({ eventId: index });
    this.arm(index, fields);
    return { error: NvError.Timeout, value: WIDE_EVENT_ID | (fields.id << 16) | index };
  }

  syncptWaitEventSingle(fields: In['SyncptWaitEventSingle']): Out['SyncptWaitEventSingle'] {
    if (this.isOver(fields)) return this.syncptRead(fields);
    this.arm(fields.value, fields);
    return { error: NvError.Timeout, value: (fields.id << 4) | fields.value };
  }

  syncptClearEventWait({ eventId }: In['SyncptClearEventWait']): void {
    this.disarm(this.slotAt(eventId & 0xffff));
  }

  syncptAllocEvent({ eventId }: In['SyncptAllocEvent']): void {
    if (eventId >= EVENT_COUNT) throw NvError.BadParameter;
    this.syncptFreeEvent({ eventId });
    this.slots.set(eventId, { event: this.driver.system.createEvent() });
  }

  syncptFreeEvent({ eventId }: In['SyncptFreeEvent']): void {
    if (eventId >= EVENT_COUNT) throw NvError.BadParameter;
    const slot = this.slots.get(eventId);
    if (slot?.cancel) throw NvError.Busy;
    slot?.event.close();
    this.slots.delete(eventId);
  }

  syncptFreeEventBatch({ mask }: In['SyncptFreeEventBatch']): void {
    for (const eventId of this.slots.keys()) if ((mask >> BigInt(eventId)) & 1n) this.syncptFreeEvent({ eventId });
  }

  /** A retail console has no settings here. */
  getConfig(): never {
    throw NvError.ConfigVarNotFound;
  }

  /** 0 says that there is no event FIFO. */
  getMaxEventFifoChannel(): Out['GetMaxEventFifoChannel'] {
    return { channel: 0 };
  }

  queryEvent(id: number): Event {
    return this.slotAt(id & (id & WIDE_EVENT_ID ? 0xffff : 0xf)).event;
  }

  close(): void {
    for (const slot of this.slots.values()) {
      slot.cancel?.();
      slot.event.close();
    }
  }

  private isOver({ id, threshold, timeoutMs }: In['SyncptWait']): boolean {
    if (this.driver.syncpoints.get(id).signalled.hasReached(threshold)) return true;
    if (timeoutMs === 0) throw NvError.Timeout;
    return false;
  }

  private slotAt(index: number): Slot {
    const slot = this.slots.get(index);
    if (!slot) throw NvError.BadParameter;
    return slot;
  }

  private arm(index: number, { id, threshold }: In['SyncptWait']): void {
    const slot = this.slotAt(index);
    if (slot.cancel) throw NvError.BadParameter;
    slot.event.clear();
    slot.cancel = this.driver.syncpoints.get(id).signalled.wait(threshold, () => {
      slot.cancel = undefined;
      slot.event.signal();
    });
  }

  private disarm(slot: Slot): void {
    slot.cancel?.();
    slot.cancel = undefined;
    slot.event.clear();
  }
}
