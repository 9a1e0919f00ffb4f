// A thread that polls in a tight loop would make the clock crawl, since an SVC costs the host more time than it costs
// the guest. So each fruitless poll in a row stalls the thread for longer, as if it had made many.
import { MICROSECOND, MILLISECOND } from '#horizon/time';

/** So many polls in a row are free. */
const GRACE = 8;
/** The growth keeps a stall to about a quarter of the time that the thread has already spent polling. */
const GROWTH = 1.25;
const MAX_STALL_NS = MILLISECOND;
/** A thread that does this much between two polls is working. */
const WORKING_NS = 30 * MICROSECOND;
const REMEMBERED_EXCHANGES = 8;

export class PollingHabit {
  private streak = 0;
  private cpuTimeAtLastPoll = 0;
  private readonly exchanges: number[] = [];

  /** Counts a fruitless poll, and returns how long it stalls the thread. */
  count(cpuTimeNs: number, workingNs = WORKING_NS): number {
    if (cpuTimeNs - this.cpuTimeAtLastPoll > workingNs) this.reset();
    this.cpuTimeAtLastPoll = cpuTimeNs;
    if (++this.streak <= GRACE) return 0;
    return Math.min(Math.round(MICROSECOND * GROWTH ** (this.streak - GRACE)), MAX_STALL_NS);
  }

  reset(): void {
    this.streak = 0;
  }

  /** An IPC call is a fruitless poll if a recent one had the same request and reply, and so the same fingerprint. */
  isRepeat(fingerprint: number): boolean {
    if (this.exchanges.includes(fingerprint)) return true;
    if (this.exchanges.push(fingerprint) > REMEMBERED_EXCHANGES) this.exchanges.shift();
    return false;
  }
}
