// The breakpoints and watchpoints of one process. GDB, a guest's debugger and the kernel itself may each have one at
// the same place.
import type { CpuSpace } from '../cpu/cpu';
import type { Thread } from '../threads/thread';

/** Called before the instruction runs. Unless it suspends the thread or ends the run, the thread goes on. */
export type OnHit = (thread: Thread, address: number) => void;
export type Removal = () => void;

export interface Watch {
  address: number;
  size: number;
  /** As permissions: reads, writes or both. */
  accesses: number;
}

export class Points {
  private readonly breakpoints = new Map<number, Set<{ onHit: OnHit }>>();
  private readonly watchpoints = new Set<Watch & { onHit: OnHit }>();

  constructor(private readonly space: CpuSpace) {}

  hasBreakpoint(address: number): boolean {
    return this.breakpoints.has(address);
  }

  addBreakpoint(address: number, onHit: OnHit): Removal {
    const [owners, owner] = [this.breakpoints.get(address) ?? new Set<{ onHit: OnHit }>(), { onHit }];
    this.breakpoints.set(address, owners.add(owner));
    if (owners.size === 1) this.space.setBreakpoint(address, true);
    return () => {
      if (!owners.delete(owner) || owners.size > 0) return;
      this.breakpoints.delete(address);
      this.space.setBreakpoint(address, false);
    };
  }

  addWatchpoint(watch: Watch, onHit: OnHit): Removal {
    const watchpoint = { ...watch, onHit };
    this.watchpoints.add(watchpoint);
    this.arm(watch, true);
    return () => {
      if (!this.watchpoints.delete(watchpoint)) return;
      this.arm(watch, false);
      // That took its equals with it.
      this.armWatchpoints(false);
      this.armWatchpoints(true);
    };
  }

  /** They are lifted for the one step that takes a thread past a hit. */
  armWatchpoints(isArmed: boolean): void {
    for (const watch of this.watchpoints) this.arm(watch, isArmed);
  }

  hitBreakpoint(thread: Thread, address: number): void {
    for (const { onHit } of [...(this.breakpoints.get(address) ?? [])]) onHit(thread, address);
  }

  hitWatchpoint(thread: Thread, at: number, access: number): void {
    for (const { address, size, accesses, onHit } of [...this.watchpoints]) {
      if (accesses & access && at >= address && at < address + size) onHit(thread, at);
    }
  }

  private arm({ address, size, accesses }: Watch, isArmed: boolean): void {
    this.space.setWatchpoint(address, size, accesses, isArmed);
  }
}
