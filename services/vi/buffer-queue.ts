// A layer's buffers, each of which goes round: free, dequeued for drawing, queued, on the screen, and free again.
import {
  GRAPHIC_BUFFER_MAGIC,
  NO_FENCE,
  Status,
  WindowQuery,
  type GraphicBuffer,
  type Producer,
  type ProducerInputs as In,
  type ProducerOutputs as Out,
} from '#horizon/sysmodules/vi/buffer-producer';
import type { Present } from '#proto/gpu';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';
import { describeFrame } from './frame';

const SLOT_COUNT = 64;
const MAX_SWAP_INTERVAL = 4;
/** EGL, CPU, media and camera. */
const PRODUCER_APIS = [1, 2, 3, 4];
const PIXEL_FORMAT_RGBA_8888 = 1;
const USAGE_HW_COMPOSER = 0x800;

export interface Consumer {
  /** False if the frame's memory is not there. */
  show(frame: Present): Promise<boolean>;
  /** Asks for `advance` to be called at every vsync until nothing is pending. */
  requestVsync(): void;
}

interface Slot {
  readonly index: number;
  readonly buffer: GraphicBuffer;
  isDequeued: boolean;
  swapInterval: number;
}

export class BufferQueue implements Producer {
  /** Signalled while a buffer is free. */
  readonly freeEvent: Event;
  private readonly slots = new Map<number, Slot>();
  private free: Slot[] = [];
  private pending: Slot[] = [];
  private onScreen: Slot | undefined;
  private vsyncsOnScreen = 0;
  private connectedApi: number | undefined;
  private waiters: (() => void)[] = [];

  constructor(
    private readonly system: System,
    private readonly defaultSize: { width: number; height: number },
    private readonly consumer: Consumer,
  ) {
    this.freeEvent = system.createEvent();
  }

  get isConnected(): boolean {
    return this.connectedApi !== undefined;
  }

  get hasPending(): boolean {
    return this.pending.length > 0;
  }

  get isShowingItsLast(): boolean {
    return this.onScreen !== undefined && !this.hasPending;
  }

  connect({ api }: In['Connect']): Out['Connect'] {
    if (this.isConnected || !PRODUCER_APIS.includes(api)) throw Status.BadValue;
    this.connectedApi = api;
    return this.state();
  }

  disconnect({ api }: In['Disconnect']): void {
    if (api !== this.connectedApi) throw Status.BadValue;
    this.reset();
  }

  setPreallocatedBuffer({ slot: index, hasBuffer, buffer }: In['SetPreallocatedBuffer']): void {
    if (index < 0 || index >= SLOT_COUNT) throw Status.BadValue;
    if (hasBuffer && buffer.magic !== GRAPHIC_BUFFER_MAGIC) throw Status.BadValue;
    this.remove(index);
    if (!hasBuffer) return;
    const slot = { index, buffer, isDequeued: false, swapInterval: 1 };
    this.slots.set(index, slot);
    this.release(slot);
  }

  requestBuffer({ slot }: In['RequestBuffer']): Out['RequestBuffer'] {
    return { hasBuffer: 1, buffer: this.dequeued(slot).buffer };
  }

  async dequeueBuffer({ isAsync }: In['DequeueBuffer']): Promise<Out['DequeueBuffer']> {
    for (;;) {
      if (!this.isConnected) throw Status.NoInit;
      if (this.slots.size === 0) throw Status.NoMemory;
      const slot = this.free.shift();
      if (slot) {
        slot.isDequeued = true;
        if (this.free.length === 0) this.freeEvent.clear();
        return { slot: slot.index, hasFence: 1, fence: NO_FENCE };
      }
      if (isAsync) throw Status.WouldBlock;
      await new Promise<void>((resolve) => this.waiters.push(resolve));
    }
  }

  async queueBuffer({ slot: index, input }: In['QueueBuffer']): Promise<Out['QueueBuffer']> {
    const slot = this.dequeued(index);
    const frame = describeFrame(slot.buffer, input, (what) => this.system.reportUnimplemented(what));
    if (!(await this.consumer.show(frame)) || this.dequeued(index) !== slot) throw Status.BadValue;
    slot.isDequeued = false;
    slot.swapInterval = Math.min(input.swapInterval, MAX_SWAP_INTERVAL);
    if (slot.swapInterval === 0) {
      for (const skipped of this.pending.splice(0)) this.release(skipped);
      this.putOnScreen(slot);
    } else {
      this.pending.push(slot);
      this.consumer.requestVsync();
    }
    return this.state();
  }

  cancelBuffer({ slot }: In['CancelBuffer']): void {
    this.release(this.dequeued(slot));
  }

  detachBuffer({ slot }: In['DetachBuffer']): void {
    // Android wants it dequeued, but libnx of 2018 detaches all of its buffers when it exits.
    if (!this.slots.has(slot)) throw Status.BadValue;
    this.remove(slot);
  }

  query({ what }: In['Query']): Out['Query'] {
    const values: Record<number, number> = {
      [WindowQuery.Width]: this.defaultSize.width,
      [WindowQuery.Height]: this.defaultSize.height,
      [WindowQuery.Format]: PIXEL_FORMAT_RGBA_8888,
      [WindowQuery.MinUndequeuedBuffers]: 0,
      [WindowQuery.ConsumerRunningBehind]: Number(this.pending.length > 1),
      [WindowQuery.ConsumerUsageBits]: USAGE_HW_COMPOSER,
    };
    const value = values[what];
    if (value === undefined) throw Status.BadValue;
    return { value };
  }

  /** One vsync. */
  advance(): void {
    const [next] = this.pending;
    if (++this.vsyncsOnScreen < (next?.swapInterval ?? Infinity) || !next) return;
    this.pending.shift();
    this.putOnScreen(next);
  }

  abandon(): void {
    this.reset();
    this.freeEvent.close();
  }

  private putOnScreen(slot: Slot): void {
    if (this.onScreen) this.release(this.onScreen);
    this.vsyncsOnScreen = 0;
    // With a single buffer, nothing could ever take its place.
    this.onScreen = this.slots.size > 1 ? slot : undefined;
    if (!this.onScreen) this.release(slot);
  }

  private state(): Out['QueueBuffer'] {
    return { ...this.defaultSize, transformHint: 0, pendingCount: this.pending.length };
  }

  private dequeued(index: number): Slot {
    const slot = this.slots.get(index);
    if (!slot?.isDequeued) throw Status.BadValue;
    return slot;
  }

  private release(slot: Slot): void {
    slot.isDequeued = false;
    if (this.free.push(slot) === 1) this.freeEvent.signal();
    this.wakeWaiters();
  }

  private remove(index: number): void {
    this.slots.delete(index);
    this.free = this.free.filter((slot) => slot.index !== index);
    this.pending = this.pending.filter((slot) => slot.index !== index);
    if (this.onScreen?.index === index) this.onScreen = undefined;
    if (this.free.length === 0) this.freeEvent.clear();
  }

  private reset(): void {
    this.connectedApi = undefined;
    for (const index of this.slots.keys()) this.remove(index);
    this.wakeWaiters();
  }

  private wakeWaiters(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }
}
