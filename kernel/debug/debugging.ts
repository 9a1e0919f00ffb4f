// Where the rest of the kernel meets all that watches a guest: GDB, guests' own debuggers, and the C library's watch.
import type { Module } from '#horizon/formats/program';
import { Outcome } from '#proto/console';
import { DebugSettings } from '#proto/debug';
import type { Slice } from '../cpu/cpu';
import type { Kernel } from '../kernel';
import type { Process } from '../objects/process';
import { describeCrash, type Crash } from '../run/crash-report';
import type { Notify } from '../run/journal';
import type { Thread } from '../threads/thread';
import { CLibraryWatch } from './c-library';
import { GdbStub } from './gdb/stub';
import { GuestDebuggers } from './guest/debuggers';
import { Points } from './points';
import { isInterruption, PiecewiseSlice } from './slices';

export class Debugging {
  readonly guests = new GuestDebuggers();
  readonly gdb: GdbStub | undefined;
  /** The thread of the latest slice. */
  private running: Thread | undefined;
  private readonly points = new WeakMap<Process, Points>();
  private readonly libraries = new WeakMap<Process, CLibraryWatch>();

  constructor(
    private readonly kernel: Kernel,
    notify: Notify,
    private readonly settings = DebugSettings.create(),
  ) {
    if (settings.gdbPort !== undefined) this.gdb = new GdbStub(kernel, settings.gdbPort, notify);
  }

  pointsOf(process: Process): Points {
    const points = this.points.get(process) ?? new Points(process.pageTable.cpuSpace);
    this.points.set(process, points);
    return points;
  }

  moduleLoaded(process: Process, address: number, module: Module): void {
    const library = this.libraries.get(process) ?? new CLibraryWatch(process, this.pointsOf(process));
    this.libraries.set(process, library);
    const symbols = this.settings.symbolFiles.find(
      ({ module: id }) => id?.name === module.name && id.size === module.size,
    );
    library.watch(address, module, symbols);
  }

  /** Runs a slice, and returns the thread whose stop is left to handle, if any. Only a slow slice gives a promise. */
  execute(thread: Thread, slice: Slice): Thread | Promise<Thread | undefined> {
    const { gdb, guests, kernel } = this;
    this.running = thread;
    const debug = guests.debuggerOf(thread.process);
    if (gdb || debug) return new PiecewiseSlice(thread, slice, [debug ?? [], gdb ?? []].flat()).run();
    const slow = kernel.cpu.execute(slice);
    return slow ? slow.then(() => this.finish(thread, slice)) : this.finish(thread, slice);
  }

  /** Ends the run, unless it has ended. */
  crash(thread: Thread, crash: Crash): void {
    if (this.kernel.ending) return;
    this.kernel.ending = describeCrash(thread, crash);
    this.gdb?.noteCrash(thread, crash.fault);
  }

  processEnding(process: Process): void {
    this.guests.processEnding(process, this.running);
    const status = this.libraries.get(process)?.exitStatus;
    if (!status || process.options.role !== 'application') return;
    this.kernel.end(Outcome.FAILED, `the program exited with status ${status}`);
    this.gdb?.noteExit(status);
  }

  private finish(thread: Thread, slice: Slice): Thread | Promise<Thread | undefined> {
    return isInterruption(this.kernel.cpu.stop) ? new PiecewiseSlice(thread, slice, []).resume() : thread;
  }
}
