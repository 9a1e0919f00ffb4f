import { AudioResult } from '#horizon/results/audio';

/** The console has a fixed number of sessions of each kind. */
export class SessionLimit {
  constructor(private free: number) {}

  /** Returns what gives the session back. */
  take(): () => void {
    if (this.free === 0) throw AudioResult.OutOfSessions;
    this.free--;
    return () => void this.free++;
  }
}
