// A console's members where something else starts and restarts them, as a container engine does. All that is known of
// them is what they answer to a roll call. The first call also ends every member that has served an earlier host.
import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { PEER_TIMEOUT_MS, type Bus } from '#mesh/bus';
import * as subjects from '#mesh/subjects';
import type { RollAnswer } from '#proto/registry';
import { ConsoleError } from '../errors';
import type { Exit } from './processes';
import type { Supervisor } from './supervisor';

const CALL_EVERY_MS = 1000;
/** A member that misses this many calls is shown as dead. It may only be busy, so no run is ended for it. */
const MISSED_CALLS = 5;
const LOOK_EVERY_MS = 50;

interface Entry {
  incarnation: string;
  /** The number of the last call that it answered. */
  heardAt: number;
  hasEnded: boolean;
}

export class Roll implements Supervisor {
  readonly pids: Record<string, number> = {};
  restarts: Record<string, number> = {};
  readonly residentBytes: Record<string, number> = {};
  onLog: (text: string) => void = () => undefined;
  onExit: (exit: Exit) => void = () => undefined;
  private readonly hostId = randomUUID();
  private readonly entries = new Map<string, Entry>();
  private readonly timer: NodeJS.Timeout;
  private callCount = 0;

  constructor(
    private readonly bus: Bus,
    readonly sharedFolder: string,
  ) {
    bus.subscribe(subjects.rollAnswer, (answer) => this.hear(answer));
    void bus.closed().then(() => this.onExit({ name: 'nats', code: null, signal: null, lastWords: '' }));
    this.call();
    this.timer = setInterval(() => {
      this.callCount++;
      this.call();
    }, CALL_EVERY_MS);
  }

  async waitFor(names: readonly string[]): Promise<void> {
    // A member that hangs takes the first of these two spans to end itself.
    const deadline = performance.now() + 2 * PEER_TIMEOUT_MS;
    for (let absent; (absent = names.filter((name) => !this.isRunning(name))).length > 0;) {
      if (this.bus.isClosed) throw new ConsoleError('NATS has gone');
      if (performance.now() > deadline) throw new ConsoleError(`no answer from ${absent.join(', ')}`);
      await setTimeout(LOOK_EVERY_MS);
    }
  }

  isRunning(name: string): boolean {
    const entry = this.entries.get(name);
    return entry !== undefined && !entry.hasEnded && this.callCount - entry.heardAt < MISSED_CALLS;
  }

  launch(): void {
    // Every member is started again, unasked, as soon as it ends.
  }

  kill(name: string): Promise<void> {
    this.bus.publish(subjects.dismissal, { name });
    this.noteEnd(name);
    return this.bus.flush();
  }

  /** The members stay until the next host calls, so that stopping this one does not start them all again. */
  stopAll(): Promise<void> {
    clearInterval(this.timer);
    this.onExit = () => undefined;
    return Promise.resolve();
  }

  noteEnd(name: string, failure = ''): void {
    const entry = this.entries.get(name);
    if (!entry || entry.hasEnded) return;
    entry.hasEnded = true;
    if (failure) this.onLog(`${JSON.stringify({ name, msg: failure })}\n`);
    this.onExit({ name, code: failure ? 1 : null, signal: null, lastWords: failure });
  }

  private call(): void {
    this.bus.publish(subjects.rollCall, { hostId: this.hostId });
  }

  private hear({ name, incarnation, pid, hostId, residentBytes, failure }: RollAnswer): void {
    if (hostId === '') this.call();
    else if (hostId !== this.hostId) return;
    let entry = this.entries.get(name);
    if (entry?.incarnation !== incarnation) {
      if (entry) this.restarts[name] = (this.restarts[name] ?? 0) + 1;
      this.noteEnd(name);
      this.entries.set(name, (entry = { incarnation, heardAt: 0, hasEnded: false }));
    }
    entry.heardAt = this.callCount;
    this.pids[name] = pid;
    this.residentBytes[name] = residentBytes;
    if (failure) this.noteEnd(name, failure);
  }
}
