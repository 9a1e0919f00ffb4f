// The state of one run. Nothing in it outlasts the run, which is what lets a warm console start afresh.
import { SeededRandom } from '#horizon/random';
import type { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import type { Bus } from '#mesh/bus';
import { Outcome, type Ending, type RunRequest } from '#proto/console';
import { RunSettings } from '#proto/settings';
import { CpuUnavailableError, type Cpu } from './cpu/cpu';
import { Debugging } from './debug/debugging';
import { Faults } from './faults/faults';
import type { ClientPort } from './ipc/port';
import { Router } from './ipc/router';
import { ServiceManager } from './ipc/sm';
import { PHYSICAL_MEMORY_SIZE, PhysicalMemory } from './memory/physical';
import type { SharedFile } from '#mesh/shared-file';
import type { DeviceAddressSpace } from './objects/device-address-space';
import { FIRST_PROCESS_ID, Process, type ProcessOptions } from './objects/process';
import { ResourceLimit } from './objects/resource-limit';
import { Recorder } from './replay/recorder';
import { Replay } from './replay/replay';
import { obey } from './run/directives';
import { Errands } from './run/errands';
import { Input } from './run/input';
import { Journal, type Notify } from './run/journal';
import { findLeaks } from './run/leaks';
import { Outside } from './run/outside';
import { Pace } from './run/pace';
import { Trace } from './run/trace';
import type { Attachments } from './sysmodules/attachments';
import { Sysmodules } from './sysmodules/sysmodules';
import { Clock } from './threads/clock';
import type { Fault } from './threads/exceptions';
import { Scheduler } from './threads/scheduler';
import type { Thread } from './threads/thread';

/** What outlasts a run. */
export interface Hardware {
  bus: Bus;
  cpu: Cpu;
  memory: SharedFile;
  attachments: Attachments;
}

const MAX_PROCESSES = 32;
const APPLICATION_MEMORY_SIZE = 0xcd500000;
/** Threads, events, transfer memories and sessions: the console's limits for the whole system. */
const OBJECT_LIMITS = [800, 700, 200, 900];

export class Kernel {
  readonly settings: RunSettings;
  readonly cpu: Cpu;
  readonly physical: PhysicalMemory;
  readonly random: SeededRandom;
  readonly clock = new Clock();
  readonly scheduler = new Scheduler(this.clock);
  readonly errands = new Errands((error) => this.failWith(error));
  readonly outside = new Outside(this.clock);
  readonly input: Input;
  readonly pace: Pace;
  readonly journal: Journal;
  readonly trace: Trace;
  readonly debugging: Debugging;
  readonly faults: Faults;
  readonly recorder: Recorder;
  readonly replay: Replay | undefined;
  readonly durationNs: number;
  readonly router = new Router(this);
  readonly sm = new ServiceManager(this);
  readonly sysmodules: Sysmodules;
  readonly processes = new Map<number, Process>();
  readonly namedPorts = new Map<string, ClientPort>();
  readonly attachedDevices = new Map<number, DeviceAddressSpace>();
  readonly applicationLimit = new ResourceLimit([APPLICATION_MEMORY_SIZE, ...OBJECT_LIMITS]);
  readonly systemLimit = new ResourceLimit([PHYSICAL_MEMORY_SIZE - APPLICATION_MEMORY_SIZE, ...OBJECT_LIMITS]);
  /** How much of the application's memory a sysmodule may borrow. */
  readonly unsafeLimit = new ResourceLimit();
  /** The thread that made the latest SVC. */
  lastCaller: Thread | undefined;
  ending: Ending | undefined;
  isPaused = false;
  private readonly frameLimit: number;
  private lastProcessId = FIRST_PROCESS_ID - 1;
  private lastThreadId = 0;

  constructor(
    readonly hardware: Hardware,
    request: RunRequest,
    notify: Notify,
  ) {
    const { settings = RunSettings.create(), stop, debug } = request;
    this.settings = settings;
    this.cpu = hardware.cpu;
    this.physical = new PhysicalMemory(hardware.memory);
    this.random = new SeededRandom(settings.seed, 'kernel');
    this.input = new Input(this.clock, (directive) => obey(this, directive));
    this.pace = new Pace(this.clock, request.isRealTime);
    this.journal = new Journal(this, notify, stop?.text);
    this.trace = new Trace(this.clock, settings.runFolder, settings.firmware);
    this.faults = new Faults(this.clock, settings.seed, request.faults);
    this.recorder = new Recorder(this.clock, request);
    this.replay = request.replayFile
      ? new Replay(request.replayFile, (why) => this.end(Outcome.FAILED, why))
      : undefined;
    this.sysmodules = new Sysmodules(this, hardware.attachments);
    this.debugging = new Debugging(this, notify, debug);
    this.frameLimit = stop?.frames ?? Infinity;
    const stopNow = (): void => this.end(Outcome.STOPPED, 'the duration has passed');
    this.durationNs = stop?.durationNs ?? Infinity;
    this.clock.at(this.durationNs, stopNow, { isBackground: () => true });
  }

  nextThreadId(): number {
    return ++this.lastThreadId;
  }

  /** The caller has the one reference. */
  createProcess(options: ProcessOptions): Process {
    if (this.processes.size >= MAX_PROCESSES) throw KernelResult.OutOfResource;
    const process = new Process(this, ++this.lastProcessId, options);
    this.processes.set(process.id, process);
    return process;
  }

  processEnding(process: Process): void {
    this.sm.forget(process);
    this.debugging.processEnding(process);
    if (process.options.role !== 'application') return;
    this.journal.leaks = findLeaks(process);
    this.end(Outcome.EXITED, 'the program has ended');
  }

  framePresented(): void {
    this.trace.frame();
    this.input.framePresented();
    this.pace.framePresented();
    const frames = ++this.journal.frames;
    if (frames >= this.frameLimit) this.end(Outcome.STOPPED, `frame ${frames} has been presented`);
  }

  /** The first ending counts. */
  end(outcome: Outcome, cause: string, detail = ''): void {
    this.ending ??= { outcome, cause, detail };
  }

  /** A failure of Atoll's own overrides an ending that would pass for success. */
  fail(ending: Ending): void {
    const { outcome } = this.ending ?? ending;
    if (!this.ending || outcome === Outcome.EXITED || outcome === Outcome.STOPPED) this.ending = ending;
  }

  failWith(error: unknown): void {
    const cause = error instanceof Error ? error.message : `the kernel let the result ${String(error)} escape`;
    const detail = error instanceof Error && !(error instanceof CpuUnavailableError) ? (error.stack ?? '') : '';
    this.fail({ outcome: Outcome.ERROR, cause, detail });
  }

  crash(thread: Thread, cause: string, fault?: Fault): void {
    if (thread.process.options.role === 'child') thread.process.terminate();
    else this.debugging.crash(thread, { cause, fault });
  }

  /** The fatal service calls this, within the SVC of the thread that threw. */
  throwFatal(result: Result, detail: string): void {
    const cause = `fatal error ${result}`;
    if (this.lastCaller) this.debugging.crash(this.lastCaller, { cause, remark: detail });
    else this.end(Outcome.CRASHED, cause, detail);
  }
}
