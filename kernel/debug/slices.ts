// Runs a slice that breakpoints and steps cut into pieces. Between the pieces no timer fires and no other thread is
// picked, each piece is charged for just its instructions, and cpu-core ends the last where the whole would have
// ended. So the guest cannot tell.
import { Register } from '../cpu/context';
import type { Slice } from '../cpu/cpu';
import { Stop } from '../cpu/mailbox';
import type { Thread } from '../threads/thread';

/** Whoever can hold a thread back or make it step. */
export interface Pilot {
  /** Called before each piece. Returns the thread to run, which is another only if the user insists. */
  admit(thread: Thread): Thread | Promise<Thread>;
  isStepping(thread: Thread): boolean;
  hasStepped(thread: Thread): void;
}

export function isInterruption(stop: number): boolean {
  return stop === Stop.Breakpoint || stop === Stop.Watchpoint || stop === Stop.Stepped;
}

/** The instruction whose breakpoints, and perhaps watchpoints, have been heard. */
interface Hit {
  thread: Thread;
  pc: number;
  isWatchpoint: boolean;
}

export class PiecewiseSlice {
  private readonly endNs: number;
  private hit: Hit | undefined;

  constructor(
    private thread: Thread,
    { nowNs, budget }: Slice,
    private readonly pilots: Pilot[],
  ) {
    this.endNs = nowNs + budget;
  }

  /** For a slice whose first piece has been run. */
  resume(): Promise<Thread | undefined> {
    this.settle();
    return this.run();
  }

  /** Returns the thread whose stop is left for the loop to charge and handle, if any. */
  async run(): Promise<Thread | undefined> {
    const { kernel } = this.thread;
    for (;;) {
      for (const pilot of this.pilots) if (this.canGoOn) this.thread = await pilot.admit(this.thread);
      if (!this.canGoOn) return undefined;
      if (!(await this.runPiece())) continue;
      if (!isInterruption(kernel.cpu.stop)) return this.thread;
      this.settle();
    }
  }

  private get canGoOn(): boolean {
    return !this.thread.kernel.ending && this.thread.isSchedulable;
  }

  /** Returns whether the processor ran. */
  private async runPiece(): Promise<boolean> {
    const { thread } = this;
    const { kernel, process, context } = thread;
    const points = kernel.debugging.pointsOf(process);
    const pc = context.address(Register.Pc);
    const passing = this.hit?.thread === thread && this.hit.pc === pc ? this.hit : undefined;
    const steppers = this.pilots.filter((pilot) => pilot.isStepping(thread));
    // A step takes no notice of breakpoints.
    if (steppers.length > 0 && !passing && points.hasBreakpoint(pc)) {
      this.hit = { thread, pc, isWatchpoint: false };
      points.hitBreakpoint(thread, pc);
      return false;
    }

    this.hit = undefined;
    const [nowNs, isSingleStep] = [kernel.clock.now, passing !== undefined || steppers.length > 0];
    if (passing?.isWatchpoint) points.armWatchpoints(false);
    await kernel.cpu.execute({
      space: process.pageTable.cpuSpace,
      context,
      nowNs,
      budget: this.endNs - nowNs,
      isSingleStep,
    });
    if (passing?.isWatchpoint) points.armWatchpoints(true);
    if (kernel.cpu.stop !== Stop.Watchpoint) for (const pilot of steppers) pilot.hasStepped(thread);
    return true;
  }

  private settle(): void {
    const { thread } = this;
    const { cpu, scheduler, debugging } = thread.kernel;
    scheduler.charge(thread, cpu.executed);
    if (cpu.stop === Stop.Stepped) return;
    const [points, pc] = [debugging.pointsOf(thread.process), thread.context.address(Register.Pc)];
    this.hit = { thread, pc, isWatchpoint: cpu.stop === Stop.Watchpoint };
    if (this.hit.isWatchpoint) points.hitWatchpoint(thread, Number(cpu.faultAddress), cpu.watchedAccess);
    else points.hitBreakpoint(thread, pc);
  }
}
