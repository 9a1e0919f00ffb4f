// The console's clocks. Programs read them from shared memory, which changes only when a clock is set.
import { alignUp, encode, type Value } from '#horizon/binary/codec';
import type { MemoryHandle } from '#horizon/ipc/handles';
import { TimeResult } from '#horizon/results/time';
import {
  SharedCells,
  SharedCounter,
  TIME_MEMORY_SIZE,
  type SharedCell,
  type SteadyClockTimePoint,
  type SystemClockContext,
} from '#horizon/sysmodules/time/clocks';
import { MILLISECOND, SECOND } from '#horizon/time';
import type { System } from '#runtime/system';

type TimePoint = Value<typeof SteadyClockTimePoint>;
export type Context = Value<typeof SystemClockContext>;

/** The user clock is the local one under another name. */
export type ClockName = 'localClock' | 'networkClock';

const SOURCE_ID_SIZE = 16;
const MS_PER_SECOND = 1000;
/** How long the network clock counts as accurate after it was set. */
const ACCURATE_SECONDS = 10n * 24n * 3600n;

export class Clocks {
  readonly memory: MemoryHandle;
  private readonly sourceId: Uint8Array;
  /** Where within its second the console started, so that the clocks tick when the date does. */
  private readonly baseNs: number;
  private readonly contexts: Record<ClockName, Context>;
  private readonly counters = new Map<number, number>();
  private isCorrecting = false;

  constructor(private readonly system: System) {
    const startSeconds = Math.floor(system.settings.dateMs / MS_PER_SECOND);
    this.baseNs = (system.settings.dateMs - startSeconds * MS_PER_SECOND) * MILLISECOND;
    this.sourceId = system.createRandom('steady clock').bytes(SOURCE_ID_SIZE);
    this.memory = system.createSharedMemory(TIME_MEMORY_SIZE);

    const context = { offset: BigInt(startSeconds), setAt: { seconds: 0n, sourceId: this.sourceId } };
    this.contexts = { localClock: context, networkClock: context };
    this.publish(SharedCells.steadyClock, { baseNs: BigInt(this.baseNs), sourceId: this.sourceId });
    this.publish(SharedCells.localClock, context);
    this.publish(SharedCells.networkClock, context);
  }

  get steadyPoint(): TimePoint {
    return { seconds: BigInt(Math.floor((this.baseNs + this.system.now) / SECOND)), sourceId: this.sourceId };
  }

  get isNetworkClockAccurate(): boolean {
    const { setAt } = this.contexts.networkClock;
    return this.isOfThisSource(setAt) && this.steadyPoint.seconds - setAt.seconds < ACCURATE_SECONDS;
  }

  get isAutomaticCorrectionEnabled(): boolean {
    return this.isCorrecting;
  }

  setAutomaticCorrection(isEnabled: boolean): void {
    this.isCorrecting = isEnabled;
    this.publish(SharedCells.automaticCorrection, isEnabled);
    if (isEnabled) this.setContext('localClock', this.contexts.networkClock);
  }

  contextOf(clock: ClockName): Context {
    return this.contexts[clock];
  }

  setContext(clock: ClockName, context: Context): void {
    this.contexts[clock] = context;
    this.publish(SharedCells[clock], context);
    if (clock === 'networkClock' && this.isCorrecting) this.setContext('localClock', context);
  }

  timeOf(clock: ClockName): bigint {
    const { offset, setAt } = this.contexts[clock];
    if (!this.isOfThisSource(setAt)) throw TimeResult.ClockMismatch;
    return offset + this.steadyPoint.seconds;
  }

  setTime(clock: ClockName, time: bigint): void {
    const setAt = this.steadyPoint;
    this.setContext(clock, { offset: time - setAt.seconds, setAt });
  }

  private isOfThisSource({ sourceId }: TimePoint): boolean {
    return Buffer.compare(sourceId, this.sourceId) === 0;
  }

  private publish<T>({ offset, codec }: SharedCell<T>, value: T): void {
    const counter = (this.counters.get(offset) ?? 0) + 1;
    this.counters.set(offset, counter);
    const firstCopy = offset + alignUp(SharedCounter.size, codec.alignment);
    this.memory.write(firstCopy + (counter % 2) * codec.size, encode(codec, value));
    this.memory.write(offset, encode(SharedCounter, counter));
  }
}
