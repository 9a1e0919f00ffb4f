import type { System } from '#runtime/system';

/** On while the outside world can change what a socket will report. Only then does the clock keep to the wall's. */
export class Exposure {
  private end: (() => void) | undefined;

  constructor(private readonly system: System) {}

  set(isExposed: boolean): void {
    if (isExposed) {
      this.end ??= this.system.expectOutside();
    } else {
      this.end?.();
      this.end = undefined;
    }
  }
}
