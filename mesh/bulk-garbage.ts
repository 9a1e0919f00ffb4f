// Bulk data leaves a few dead buffers behind for each message, and almost no other garbage. V8 weighs those buffers
// against a small heap, and answers with full collections that cost more than moving the data did. So a process that
// moves much data scavenges as it goes, which is cheap, and gives its heap more room.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Smaller messages come with enough ordinary garbage to cause scavenges. */
const MIN_BULK_SIZE = 0x8000;
/** Loading a program's assets stays below this, and the process stays light. */
const FIRST_SCAVENGE_AT = 32 << 20;
const SCAVENGE_EVERY = 4 << 20;

type Collect = (options: { type: 'minor' }) => void;

let untilScavenge = FIRST_SCAVENGE_AT;
let collect: Collect | undefined;

function adaptToBulk(): Collect {
  setFlagsFromString('--heap-growing-percent=500');
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as Collect;
}

/** Counts a message that a link has sent or received. */
export function noteTraffic(size: number): void {
  if (size < MIN_BULK_SIZE || (untilScavenge -= size) > 0) return;
  untilScavenge = SCAVENGE_EVERY;
  (collect ??= adaptToBulk())({ type: 'minor' });
}
