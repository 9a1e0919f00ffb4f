import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { GpuFault } from '#proto/gpu';
import { GpuLink } from '#runtime/gpu-link';
import type { System } from '#runtime/system';
import { MemoryObjects } from './memory-objects';
import { Syncpoints } from './syncpoints';

const MAX_CRASH_DUMPS = 8;

/** What all of nvdrv's clients share. */
export class Driver {
  readonly gpu: GpuLink;
  readonly memory: MemoryObjects;
  readonly syncpoints = new Syncpoints();
  /** The display windows that are taken, as "head/window". */
  readonly windows = new Set<string>();
  /** Zero-bandwidth clear values by their type. They only speed a console up, so nothing but queries reads them. */
  readonly clearValues = new Map<number, object[]>();
  /** The user data of the channel that faulted last. */
  faultedUserData = 0n;
  private lastId = 0;
  private faultCount = 0;

  constructor(readonly system: System) {
    this.gpu = new GpuLink(system);
    this.memory = new MemoryObjects(this.gpu);
  }

  /** Names an address space or a channel to gpu-core. */
  nextId(): number {
    return ++this.lastId;
  }

  recordFault({ cause, dump }: GpuFault): void {
    if (++this.faultCount > MAX_CRASH_DUMPS) return;
    const name = `gpu-crash-${this.faultCount}.txt`;
    writeFileSync(path.join(this.system.settings.runFolder, name), dump);
    this.system.print(`GPU fault: ${cause} (see ${name})`);
  }
}
