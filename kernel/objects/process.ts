import { alignUp } from '#horizon/binary/codec';
import type { Module } from '#horizon/formats/program';
import { KernelResult } from '#horizon/results/kernel';
import type { Capabilities } from '#horizon/svc/capabilities';
import { ProcessFlag } from '#horizon/svc/debug';
import { PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import type { Kernel } from '../kernel';
import { ChargedMemory } from '../memory/charged-memory';
import { Heap } from '../memory/heap';
import { layoutOf, type Region } from '../memory/layout';
import { LocalRegions } from '../memory/local-regions';
import { PageTable } from '../memory/page-table';
import { UserMemory } from '../memory/user-memory';
import { AddressArbiter } from '../threads/address-arbiter';
import { Exceptions } from '../threads/exceptions';
import { Mutexes } from '../threads/mutexes';
import { Suspension, Thread } from '../threads/thread';
import { HandleTable } from './handle-table';
import { Waitable, type KernelObject } from './object';
import { Resource, type ResourceLimit } from './resource-limit';

/** Smaller ids are those of the processes that boot with the kernel. */
export const FIRST_PROCESS_ID = 81;

export const ProcessState = {
  Created: 0,
  CreatedAttached: 1,
  Running: 2,
  Crashed: 3,
  RunningAttached: 4,
  Terminating: 5,
  Terminated: 6,
  DebugBreak: 7,
} as const;

/** The run ends with its application, and when its application or a sysmodule crashes. A child is a guest's own. */
export type Role = 'application' | 'sysmodule' | 'child';

export interface ProcessOptions {
  name: string;
  programId: bigint;
  role: Role;
  addressSpace: number;
  code: Region;
  capabilities: Capabilities;
  limit: ResourceLimit;
  systemResourceSize: number;
  /** Those of CreateProcess, if a guest has made it. */
  flags?: number;
  /** The names that sm lets it open and register. They may end in `*`. */
  usedServices: readonly string[];
  hostedServices: readonly string[];
}

/** An executable image in a process, for naming addresses. */
export interface LoadedModule extends Pick<Module, 'name' | 'size' | 'buildId'> {
  address: number;
}

export class Process extends Waitable {
  readonly description: string;
  readonly capabilities: Capabilities;
  readonly limit: ResourceLimit;
  readonly pageTable: PageTable;
  readonly memory: UserMemory;
  readonly heap: Heap;
  /** What it has borrowed from the application's pool, and from the system's. */
  readonly unsafeMemory: ChargedMemory;
  readonly insecureMemory: ChargedMemory;
  readonly localRegions: LocalRegions;
  readonly handles: HandleTable;
  readonly mutexes = new Mutexes(this);
  readonly arbiter = new AddressArbiter(this);
  readonly exceptions: Exceptions;
  readonly entropy: bigint[];
  /** Those that have not ended, started or not. */
  readonly threads = new Set<Thread>();
  modules: LoadedModule[] = [];
  /** What the kernel does, in place of an exception, when a thread reaches the BRK at one of these addresses. */
  readonly traps = new Map<number, (thread: Thread) => void>();
  state: number = ProcessState.Created;
  mainThread: Thread | undefined;
  idealCore = 0;
  isPaused = false;
  private hasNews = false;
  private readonly held: KernelObject[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly id: number,
    readonly options: ProcessOptions,
  ) {
    super();
    const { addressSpace, code } = options;
    this.description = `process ${id} (${options.name})`;
    this.capabilities = options.capabilities;
    this.limit = options.limit;
    this.limit.reserveFor(Resource.Memory, options.systemResourceSize, () => undefined);
    this.pageTable = new PageTable(layoutOf(addressSpace, code.address), kernel.physical, kernel.cpu.createSpace());
    this.memory = new UserMemory(this.pageTable);
    this.heap = new Heap(this.pageTable, this.limit);
    this.unsafeMemory = new ChargedMemory(this.pageTable, kernel.unsafeLimit);
    this.insecureMemory = new ChargedMemory(this.pageTable, kernel.systemLimit);
    this.localRegions = new LocalRegions(this.pageTable);
    this.handles = new HandleTable(this.capabilities.handleTableSize);
    this.entropy = Array.from({ length: 4 }, () => kernel.random.u64());
    try {
      this.heap.allocateFixed(code.address, code.size, State.Code, Permission.None);
      this.exceptions = new Exceptions(this, this.localRegions.take());
    } catch (thrown) {
      this.freeMemory();
      throw thrown;
    }
  }

  get isSignalled(): boolean {
    return this.hasNews;
  }

  get isApplication(): boolean {
    return this.options.role === 'application' || ((this.options.flags ?? 0) & ProcessFlag.IsApplication) !== 0;
  }

  get hasStarted(): boolean {
    return this.state !== ProcessState.Created && this.state !== ProcessState.CreatedAttached;
  }

  /** To a debugger. */
  get isAttached(): boolean {
    const { CreatedAttached, RunningAttached, DebugBreak } = ProcessState;
    return this.state === CreatedAttached || this.state === RunningAttached || this.state === DebugBreak;
  }

  get hasEnded(): boolean {
    return this.state === ProcessState.Terminating || this.state === ProcessState.Terminated;
  }

  reset(): void {
    if (this.state === ProcessState.Terminated || !this.hasNews) throw KernelResult.InvalidState;
    this.hasNews = false;
  }

  changeState(state: number): void {
    if (state === this.state) return;
    this.state = state;
    this.hasNews = true;
    this.notify();
  }

  /** Keeps an object alive while it is mapped. */
  hold(object: KernelObject): void {
    this.held.push(object.open());
  }

  letGo(object: KernelObject): void {
    if (this.held.includes(object)) this.held.splice(this.held.indexOf(object), 1)[0]?.close();
  }

  createThread(priority: number, core: number): Thread {
    return this.limit.reserveFor(Resource.Threads, 1, () => new Thread(this, priority, core));
  }

  /** Starts the main thread at the start of the code, with its own handle in x1. */
  start(priority: number, core: number, stackSize: number): { thread: Thread; handle: number } {
    if (this.hasStarted) throw KernelResult.InvalidState;
    const size = alignUp(stackSize, PAGE_SIZE);
    if (this.limit.freeOf(Resource.Threads) === 0) throw KernelResult.LimitReached;
    this.heap.checkFits(size);
    if (size > this.limit.freeOf(Resource.Memory)) throw KernelResult.LimitReached;
    const stack = size > 0 ? this.pageTable.findFree(size, State.Stack) : 0;
    if (size > 0) this.heap.allocateFixed(stack, size, State.Stack);

    this.idealCore = core;
    const thread = this.createThread(priority, core);
    this.mainThread = thread;
    const handle = this.handles.adopt(thread);
    thread.prepare({ entry: this.options.code.address, stackTop: stack + size, x0: 0, x1: handle });
    this.changeState(this.isAttached ? ProcessState.RunningAttached : ProcessState.Running);
    thread.start();
    return { thread, handle };
  }

  setPaused(isPaused: boolean): void {
    if (this.hasEnded || isPaused === this.isPaused) throw KernelResult.InvalidState;
    this.isPaused = isPaused;
    for (const thread of this.threads) thread.setSuspended(Suspension.Process, isPaused);
  }

  terminate(): void {
    if (this.hasEnded) return;
    this.open();
    this.changeState(ProcessState.Terminating);
    this.kernel.processEnding(this);
    for (const thread of [...this.threads]) thread.exit();
    this.handles.closeAll();
    this.changeState(ProcessState.Terminated);
    this.close();
  }

  /** An address as module plus offset, where it is in one. */
  locate(address: bigint): string {
    const module = this.modules.find((at) => address >= at.address && address < at.address + at.size);
    return module ? `${module.name}+0x${(Number(address) - module.address).toString(16)}` : `0x${address.toString(16)}`;
  }

  protected override destroy(): void {
    for (const object of this.held.splice(0)) object.close();
    this.freeMemory();
    this.kernel.processes.delete(this.id);
  }

  private freeMemory(): void {
    for (const memory of [this.heap, this.unsafeMemory, this.insecureMemory]) memory.refundAll();
    this.limit.release(Resource.Memory, this.options.systemResourceSize);
    this.pageTable.destroy();
  }
}
