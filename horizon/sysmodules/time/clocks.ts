import { bool, byteArray, s64, u32, type Codec } from '../../binary/codec';
import { struct } from '../../binary/struct';

const Uuid = byteArray(16);

/** Seconds on a clock that never jumps. Points of different sources cannot be compared. */
export const SteadyClockTimePoint = struct({ seconds: s64, sourceId: Uuid });

/** A system clock shows the steady clock plus `offset`. */
export const SystemClockContext = struct({ offset: s64, setAt: SteadyClockTimePoint });

/** The steady clock is `baseNs` plus the time that the system counter shows. */
export const SteadyClockContext = struct({ baseNs: s64, sourceId: Uuid });

export const TIME_MEMORY_SIZE = 0x1000;

/** A counter, whose lowest bit says which of the two copies after it is current. */
export interface SharedCell<T> {
  offset: number;
  codec: Codec<T>;
}

export const SharedCounter = u32;

export const SharedCells = {
  steadyClock: { offset: 0x00, codec: SteadyClockContext },
  localClock: { offset: 0x38, codec: SystemClockContext },
  networkClock: { offset: 0x80, codec: SystemClockContext },
  automaticCorrection: { offset: 0xc8, codec: bool },
} as const;
