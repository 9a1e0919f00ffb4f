import { createClient, type Transport } from '#horizon/ipc/client';
import type { KernelHandle, MemoryHandle } from '#horizon/ipc/handles';
import type { Client, Interface } from '#horizon/ipc/interface';
import { mapHandles } from '#horizon/ipc/message';
import { SeededRandom } from '#horizon/random';
import type { Result } from '#horizon/result';
import type { Bus } from '#mesh/bus';
import type { Logger } from '#mesh/log';
import type { Member } from '#mesh/member';
import { Handle, HandleKind, HipcResponse } from '#proto/hipc';
import type { UserAction } from '#proto/input';
import type { RunSettings } from '#proto/settings';
import type { ProcessSummary } from '#proto/sysmodule';
import type { ConsoleFont } from '#proto/text_console';
import { Event, LinkHandle, toWire } from './handles';
import { ProcessCode } from './process-code';
import { Timers } from './timers';
import type { Turns } from './turns';

/** All that a sysmodule can do besides answering commands. Each run has a new one. */
export class System {
  readonly log: Logger;
  readonly bus: Bus;
  readonly timers: Timers;
  private readonly actionListeners: ((action: UserAction) => void)[] = [];
  private readonly cleanUps: (() => void | Promise<void>)[] = [];

  constructor(
    readonly settings: RunSettings,
    private readonly turns: Turns,
    { log, bus }: Member,
  ) {
    this.log = log;
    this.bus = bus;
    this.timers = new Timers(turns);
  }

  /** The guest's time, in nanoseconds since the console started. */
  get now(): number {
    return this.turns.now;
  }

  /** The console's date, in milliseconds since 1970. */
  get dateMs(): number {
    return this.settings.dateMs + Math.floor(this.now / 1e6);
  }

  createRandom(purpose: string): SeededRandom {
    return new SeededRandom(this.settings.seed, purpose);
  }

  /** Close it when its owner is disposed; a guest's handle outlives that. */
  createEvent(): Event {
    return new Event(this.turns);
  }

  /** Zero-filled. */
  createSharedMemory(size: number, { writable = false } = {}): MemoryHandle {
    const id = this.turns.nextId();
    this.turns.emit({ $case: 'createSharedMemory', value: { id, size, writable } });
    return new LinkHandle(this.turns, Handle.create({ kind: HandleKind.SHARED_MEMORY, id, size }));
  }

  /** Opens a session to another sysmodule's port, through the kernel. */
  async connect<I extends Interface>(port: string, table: I): Promise<Client<I>> {
    const { turns } = this;
    const transport: Transport<KernelHandle> = {
      async send(session, request) {
        const value = { id: 0, session: toWire(session).id, message: mapHandles(request, toWire) };
        const { response = HipcResponse.create() } = await turns.ask({ $case: 'send', value });
        return mapHandles(response, (handle: Handle) => new LinkHandle(turns, handle));
      },
      close: (session) => turns.emit({ $case: 'closeHandle', value: toWire(session).id }),
    };
    const { handle = Handle.create() } = await turns.ask({ $case: 'connect', value: port });
    return createClient(table, transport, new LinkHandle(turns, handle));
  }

  /** For mapping code into a process. Undefined if the handle is of something else. */
  codeOf(handle: KernelHandle): ProcessCode | undefined {
    return handle instanceof LinkHandle && handle.kind === 'process' ? new ProcessCode(this.turns, handle) : undefined;
  }

  async findConsoleFonts(): Promise<ConsoleFont[]> {
    return (await this.turns.ask({ $case: 'findConsoleFonts', value: {} })).fonts;
  }

  async listProcesses(): Promise<ProcessSummary[]> {
    return (await this.turns.ask({ $case: 'listProcesses', value: {} })).processes;
  }

  /**
   * Keeps the guest's clock stopped until host work is done whose result does not depend on how long it takes. Work
   * that is held side by side finishes in the host's order, so await it in a fixed one.
   */
  hold<T>(work: Promise<T>): Promise<T> {
    return this.turns.hold(work);
  }

  /** Lets in something from the outside world: `arrival` runs in a turn of its own, at a tick that is logged. */
  enter(arrival: () => void): void {
    this.turns.enter(arrival);
  }

  /**
   * Says that a guest may be waiting for the outside world, until the returned function is called. Meanwhile the
   * clock does not outrun the wall's, and no deadlock is reported. Call both within a turn.
   */
  expectOutside(): () => void {
    return this.turns.expectOutside();
  }

  /** Waits for the outside world while the guest runs on, and continues within a turn. */
  outside<T>(work: Promise<T>): Promise<T> {
    const done = this.expectOutside();
    return new Promise<T>((resolve, reject) => {
      work.then(
        (value) => this.enter(() => resolve(value)),
        (error: unknown) => this.enter(() => reject(error)),
      );
    }).finally(done);
  }

  /** Hears scripted and live input, starting with what has already happened in this run. Call it while booting. */
  onUserAction(listener: (action: UserAction) => void): void {
    if (this.actionListeners.push(listener) === 1) this.turns.emit({ $case: 'listen', value: {} });
  }

  /** Runs at the end of the run, after every session has been closed. The process may go on to serve another run. */
  onShutdown(cleanUp: () => void | Promise<void>): void {
    this.cleanUps.push(cleanUp);
  }

  /** Writes a line to the terminal and guest.log. */
  print(line: string): void {
    this.turns.emit({ $case: 'print', value: line });
  }

  /** Lists something in the result's `unimplemented`. Commands that are missing from a table need no call. */
  reportUnimplemented(what: string): void {
    this.turns.emit({ $case: 'unimplemented', value: what });
  }

  /** Puts a value into result.json, under `reports`. It also works while shutting down. */
  report(name: string, value: unknown): void {
    this.turns.emit({ $case: 'report', value: { name, json: JSON.stringify(value) } });
  }

  /** Counts a frame, for `--frames` and input scripts. */
  framePresented(): void {
    this.turns.emit({ $case: 'framePresented', value: {} });
  }

  /** Makes output that is not IPC part of the run's digest. */
  addToDigest(data: Uint8Array): void {
    this.turns.emit({ $case: 'digest', value: new Uint8Array(data) });
  }

  /** Ends a guest process. If it is the program, the run ends as exited. */
  terminateProcess(processId: number): void {
    this.turns.emit({ $case: 'terminateProcess', value: processId });
  }

  /** Ends the run as crashed, because the guest threw a fatal error. */
  throwFatal(result: Result, detail = ''): void {
    this.turns.emit({ $case: 'fatal', value: { result: result.code, detail } });
  }

  /** For the runtime. */
  deliverAction(action: UserAction): void {
    for (const listener of this.actionListeners) listener(action);
  }

  /** For the runtime. */
  async shutDown(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }
}
