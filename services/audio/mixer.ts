// The final mix. Sound is a function of the guest's clock, but is only worked out when somebody could notice: every
// change goes through `run`, which first brings all streams up to the present. So a change takes effect at the exact
// sample, and a quiet console needs no timer.
import type { System } from '#runtime/system';
import type { OutputDevice } from './control/output-device';
import type { Client, ProgramControls } from './control/program-controls';
import type { Recording } from './recording';
import { samplesIn, STEREO, timeOf } from './samples';

export interface Stream {
  readonly client: Client;
  /** The samples by which it can advance before it must refill or release a buffer; Infinity while it has no work. */
  readonly ready: number;
  /** Called when nothing is ready. `wanted` is how far the clock is ahead, and may be 0. */
  refill(wanted: number): Promise<void> | void;
  /** Called after every action, with the time at which `ready` runs out, if ever. It sets timers to wake the mixer. */
  schedule(dueNs: number): void;
}

export interface Source extends Stream {
  /** Interleaved stereo, or undefined if it has nothing to play. */
  play(count: number): Float32Array | undefined;
}

export interface Listener extends Stream {
  /** `mix` is what the sources played, at their record volumes. */
  hear(count: number, mix: Float32Array | undefined): void;
}

export class Mixer {
  /** How far the streams have come. */
  position: number;
  /** The streams that are started. Change these within `run`. */
  readonly sources = new Set<Source>();
  readonly listeners = new Set<Listener>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly system: Pick<System, 'now'>,
    private readonly controls: ProgramControls,
    private readonly device: OutputDevice,
    private readonly recording: Recording,
  ) {
    this.position = samplesIn(system.now);
  }

  /** Runs an action at the present sample. Actions never overlap, though reading guest memory takes turns. */
  async run<T>(action: () => T | Promise<T>): Promise<T> {
    const outcome = this.queue.then(async () => {
      await this.catchUp();
      try {
        return await action();
      } finally {
        await this.catchUp();
        this.schedule();
      }
    });
    this.queue = outcome.catch(() => undefined);
    return outcome;
  }

  /** For a timer: brings the streams up to the present. */
  wake(): void {
    void this.run(() => undefined);
  }

  private isSuspended({ client }: Stream): boolean {
    return this.controls.find(client).samplesUntilSuspended(this.position) === 0;
  }

  private get behind(): number {
    return samplesIn(this.system.now) - this.position;
  }

  private running<S extends Stream>(streams: Iterable<S>): S[] {
    return [...streams].filter((stream) => !this.isSuspended(stream));
  }

  private get streams(): Stream[] {
    return this.running([...this.sources, ...this.listeners]);
  }

  private async catchUp(): Promise<void> {
    for (;;) {
      const drained = this.streams.filter(({ ready }) => ready === 0);
      if (drained.length > 0) await Promise.all(drained.map((stream) => stream.refill(this.behind)));
      else if (!this.step()) return;
    }
  }

  /** Advances all streams as far as they can go together. Returns whether they moved. */
  private step(): boolean {
    const { position, controls } = this;
    let count = this.behind;
    for (const { ready, client } of this.streams) {
      count = Math.min(count, ready, controls.find(client).samplesUntilSuspended(position));
    }
    if (count === 0) return false;

    const listeners = this.running(this.listeners);
    let heard: Float32Array | undefined;
    let recorded: Float32Array | undefined;
    for (const source of this.running(this.sources)) {
      const samples = source.play(count);
      if (!samples) continue;
      const control = controls.find(source.client);
      control.mix((heard ??= new Float32Array(count * STEREO)), samples, position, 'volume');
      if (listeners.length > 0) {
        control.mix((recorded ??= new Float32Array(count * STEREO)), samples, position, 'recordVolume');
      }
    }
    if (heard) this.recording.write(position, this.device.convert(heard));
    for (const listener of listeners) listener.hear(count, recorded);
    this.position += count;
    return true;
  }

  private schedule(): void {
    for (const stream of [...this.sources, ...this.listeners]) {
      const isIdle = stream.ready === Infinity || this.isSuspended(stream);
      stream.schedule(isIdle ? Infinity : timeOf(this.position + stream.ready));
    }
  }
}
