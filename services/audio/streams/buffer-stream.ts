import type { ProcessHandle } from '#horizon/ipc/handles';
import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import { StreamState, type IAudioOut } from '#horizon/sysmodules/audio/streams';
import type { Event } from '#runtime/handles';
import type { Timer } from '#runtime/timers';
import type { Client } from '../control/program-controls';
import { pinRegion, type Region } from '../guest-memory';
import type { Hardware } from '../hardware';
import { PCM_SIZE } from '../samples';

type In = Inputs<typeof IAudioOut>;
type Out = Outputs<typeof IAudioOut>;

const MAX_BUFFERS = 32;

export interface StreamSetup {
  client: Client;
  process: ProcessHandle;
  channelCount: number;
  onClose(): void;
}

export interface QueuedBuffer {
  tag: bigint;
  /** An empty buffer has none. */
  region?: Region;
  /** In samples: all of them, and those that have been played or filled. */
  length: number;
  done: number;
}

/** What audout, audin and audrec have in common: buffers are appended, worked through in order, and handed back. */
export abstract class BufferStream {
  readonly appendBufferAuto = this.appendBuffer;
  readonly getReleasedBuffersAuto = this.getReleasedBuffers;

  readonly client: Client;
  protected readonly frameSize: number;
  protected readonly pending: QueuedBuffer[] = [];
  protected readonly released: { tag: bigint; releasedNs: number }[] = [];
  private readonly event: Event;
  private isStarted = false;
  private alarm: { dueNs: number; timer: Timer } | undefined;

  constructor(
    protected readonly hardware: Hardware,
    protected readonly setup: StreamSetup,
  ) {
    this.client = setup.client;
    this.frameSize = setup.channelCount * PCM_SIZE;
    this.event = hardware.system.createEvent();
  }

  protected abstract joinMixer(): void;
  protected abstract leaveMixer(): void;

  schedule(dueNs: number): void {
    if (dueNs === this.alarm?.dueNs) return;
    const { system, mixer } = this.hardware;
    this.alarm?.timer.cancel();
    this.alarm = { dueNs, timer: system.timers.after(dueNs - system.now, () => mixer.wake()) };
  }

  getState(): Out['GetState'] {
    return { state: this.isStarted ? StreamState.Started : StreamState.Stopped };
  }

  start(): Promise<void> {
    return this.hardware.mixer.run(() => {
      if (this.isStarted) throw AudioResult.OperationFailed;
      this.isStarted = true;
      this.joinMixer();
    });
  }

  stop(): Promise<void> {
    return this.hardware.mixer.run(() => {
      if (this.isStarted) this.halt();
    });
  }

  appendBuffer({ tag, buffer: { address, size } }: In['AppendBuffer']): Promise<void> {
    return this.hardware.mixer.run(async () => {
      if (this.pending.length + this.released.length === MAX_BUFFERS) throw AudioResult.BufferCountReached;
      const length = Math.floor(size / this.frameSize);
      if (length === 0) return void this.pending.push({ tag, length, done: 0 });
      const region = await pinRegion(this.setup.process, address, size);
      if (!region) throw AudioResult.InvalidAddressInfo;
      this.pending.push({ tag, region, length, done: 0 });
    });
  }

  registerBufferEvent(): Out['RegisterBufferEvent'] {
    return { event: this.event };
  }

  getReleasedBuffers({ tagsCapacity }: In['GetReleasedBuffers']): Out['GetReleasedBuffers'] & { releasedNs: number } {
    const buffers = this.released.splice(0, tagsCapacity);
    // Clients that ask for one buffer look at the tag and not at the count.
    const tags = buffers.length > 0 ? buffers.map(({ tag }) => tag) : [0n];
    return { count: buffers.length, tags, releasedNs: buffers.at(-1)?.releasedNs ?? 0 };
  }

  containsBuffer({ tag }: In['ContainsBuffer']): Out['ContainsBuffer'] {
    return { isContained: [...this.pending, ...this.released].some((buffer) => buffer.tag === tag) };
  }

  getBufferCount(): Out['GetBufferCount'] {
    return { count: this.pending.length };
  }

  /** Releases the buffers that wait behind the one in use. */
  flushBuffers(): Promise<Out['FlushBuffers']> {
    return this.hardware.mixer.run(() => {
      const waiting = this.isStarted ? this.pending.splice(1) : [];
      for (const buffer of waiting) this.release(buffer);
      return { hadPending: waiting.length > 0 };
    });
  }

  dispose(): void {
    this.setup.onClose();
    void this.hardware.mixer.run(() => {
      this.halt();
      this.event.close();
      this.setup.process.close();
    });
  }

  /** Moves on in the first buffer, and releases it at its end. */
  protected advance(buffer: QueuedBuffer, count: number): void {
    buffer.done += count;
    if (buffer.done < buffer.length) return;
    this.pending.shift();
    this.release(buffer);
  }

  private halt(): void {
    this.isStarted = false;
    this.leaveMixer();
    this.schedule(Infinity);
    for (const buffer of this.pending.splice(0)) this.release(buffer);
  }

  private release({ tag, region }: QueuedBuffer): void {
    region?.memory.close();
    this.released.push({ tag, releasedNs: this.hardware.system.now });
    this.event.signal();
  }
}
