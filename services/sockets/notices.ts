import type { System } from '#runtime/system';
import type { Refusal } from './policy';

const MAX_NOTICES = 200;

/** Tells the user why the network did not do what a guest asked, once for each cause. */
export class Notices {
  private readonly given = new Set<string>();

  constructor(private readonly system: System) {}

  refused({ message }: Refusal): void {
    this.say(`refused ${message}`);
  }

  say(line: string): void {
    if (this.given.has(line) || this.given.size === MAX_NOTICES) return;
    this.system.print(`[network] ${line}`);
    if (this.given.add(line).size === MAX_NOTICES) this.system.print('[network] further notices are left out');
  }
}
