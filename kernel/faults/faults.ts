// Decides which calls fail on purpose.
import { SeededRandom } from '#horizon/random';
import type { FaultRule, FaultTally } from '#proto/faults';
import type { LiveFault } from '#proto/watch';
import type { Clock } from '../threads/clock';

export interface Fault {
  rule: FaultRule;
  /** Its own stream, so that one rule's luck does not depend on the others. */
  random: SeededRandom;
}

interface Armed extends Fault {
  matched: number;
  fired: number;
  isRemoved: boolean;
}

export interface Subject {
  /** The names that a rule's target may have for it: its port and its sysmodule, or "svc". */
  targets: string[];
  interface: string;
  command: string;
  /** Whether the action means anything for this call. */
  admits(action: FaultRule['action']): boolean;
}

function matches({ target, interface: table, command, action }: FaultRule, subject: Subject): boolean {
  if (!subject.targets.includes(target) || (table && table !== subject.interface)) return false;
  return (!command || command === subject.command) && subject.admits(action);
}

export class Faults {
  private readonly armed: Armed[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly seed: number,
    rules: FaultRule[],
  ) {
    for (const rule of rules) this.add(rule);
  }

  get isEmpty(): boolean {
    return this.armed.length === 0;
  }

  get tallies(): FaultTally[] {
    return this.armed.map(({ rule, matched, fired }) => ({ rule: rule.text, matched, fired }));
  }

  get states(): LiveFault[] {
    return this.armed.map(({ rule, matched, fired, isRemoved }) => ({ rule: rule.text, matched, fired, isRemoved }));
  }

  add(rule: FaultRule): void {
    const random = new SeededRandom(this.seed, `fault ${rule.text}`);
    this.armed.push({ rule, random, matched: 0, fired: 0, isRemoved: false });
  }

  /** Its tally stays. */
  remove(text: string): void {
    for (const fault of this.armed) fault.isRemoved ||= fault.rule.text === text;
  }

  /** Every matching rule counts the call, and the first that is due fires. */
  choose(subject: Subject): Fault | undefined {
    let chosen: Armed | undefined;
    for (const fault of this.armed) {
      const { rule, random } = fault;
      if (fault.isRemoved || this.clock.now < rule.afterNs || !matches(rule, subject)) continue;
      const isInRange = ++fault.matched >= rule.first && (rule.last === 0 || fault.matched <= rule.last);
      if (isInRange && (rule.chance === undefined || random.fraction() < rule.chance)) chosen ??= fault;
    }
    if (chosen) chosen.fired++;
    return chosen;
  }
}
