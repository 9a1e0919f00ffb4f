// A console: one set of processes that does runs, one after another.
import { randomBytes } from 'node:crypto';
import { sysmodules } from '#horizon/catalog';
import { Bus } from '#mesh/bus';
import { dial, type Link } from '#mesh/link';
import type { Membership } from '#mesh/membership';
import * as subjects from '#mesh/subjects';
import { ConsoleServiceDefinition, Outcome, RunSummary } from '#proto/console';
import type { ConsoleCommand, ConsoleNotice, Ending, Pause, Progress, RunRequest } from '#proto/console';
import type { DebuggerStatus } from '#proto/debug';
import { Children, isMember } from './children';
import { startNatsServer } from './nats-server';
import { describeExit, type Exit } from './processes';
import { Roll } from './roll';
import type { Supervisor } from './supervisor';

export interface RunListener {
  output(text: string): void;
  unimplemented(what: string): void;
  progress(progress: Progress): void;
  debugger?(status: DebuggerStatus): void;
  paused(pause: Pause): void;
  /** What the console's own processes log. */
  log(text: string): void;
}

/** How long the kernel gets to finish a run that has been told to end. */
const GRACE_MS = 10_000;
const KILL_SIGNALS = ['SIGKILL', 'SIGTERM'];
const INDISPENSABLE = ['nats', ...subjects.CORES];

export class Console {
  /** False once something has gone wrong that could spoil another run. */
  isReusable = true;
  private readonly link: Promise<Link<ConsoleCommand, ConsoleNotice>>;
  private current: { listener: RunListener; progress: Progress; finish(summary: RunSummary): void } | undefined;
  private requested: { ending: Ending; graceTimer: NodeJS.Timeout } | undefined;

  private constructor(
    readonly processes: Supervisor,
    readonly bus: Bus,
  ) {
    processes.onExit = (exit) => this.processEnded(exit);
    processes.onLog = (text) => this.current?.listener.log(text);
    bus.answer(subjects.launch, ({ name }) => ({ error: this.launch(name) }));
    bus.answer(subjects.kill, ({ name }) => processes.kill(name).then(() => ({})));
    this.link = dial(bus, 'kernel', ConsoleServiceDefinition);
    this.link.then(
      (link) => link.onMessage((notice) => this.hear(notice)),
      (error: unknown) => this.abandon({ outcome: Outcome.ERROR, cause: String(error), detail: '' }),
    );
  }

  /** Returns once the processes are spawned; a run may be asked for at once. */
  static async start(): Promise<Console> {
    const processes = new Children();
    try {
      // NATS reads a token that starts with a digit as a number.
      const secret = `s${randomBytes(24).toString('hex')}`;
      const natsUrl = await startNatsServer(processes, secret);
      const membership = { natsUrl, secret, consoleId: randomBytes(8).toString('hex') };
      for (const core of ['kernel', 'cpu-core']) processes.launch(core, membership);
      return new Console(processes, await Bus.connect(membership, 'runner'));
    } catch (error) {
      await processes.stopAll();
      throw error;
    }
  }

  /** A console whose processes something else starts and restarts. Returns once its cores are there. */
  static async attach(membership: Membership, sharedFolder: string): Promise<Console> {
    const bus = await Bus.connectOnceUp(membership, 'runner');
    const roll = new Roll(bus, sharedFolder);
    await roll.waitFor(subjects.CORES);
    const console = new Console(roll, bus);
    const noteEnd = (): void => roll.noteEnd('kernel');
    console.link.then((link) => link.closed).then(noteEnd, noteEnd);
    return console;
  }

  /** Launches, ahead of need, the sysmodules that every libnx program opens. */
  launchUsualSysmodules({ isReplay = false } = {}): void {
    const wanted = sysmodules.filter(
      ({ name, facesHost }) => !(isReplay && facesHost) && !this.processes.isRunning(name),
    );
    const starting = new Set(wanted.filter(({ launchEarly }) => launchEarly).map(({ name }) => name));
    if (starting.size === 0) return;
    for (const name of starting) this.launch(name);
    const unsubscribe = this.bus.subscribe(subjects.sysmoduleStarted, ({ sysmodule }) => {
      if (!starting.delete(sysmodule) || starting.size > 0) return;
      unsubscribe();
      for (const { name, launchNext } of wanted) if (launchNext) this.launch(name);
    });
  }

  /** Resolves, whatever becomes of the console's processes. */
  run(request: RunRequest, listener: RunListener): Promise<RunSummary> {
    return new Promise((finish) => {
      this.processes.restarts = {};
      this.current = { listener, finish, progress: { timeNs: 0, frames: 0 } };
      if (this.isReusable) this.send({ $case: 'run', value: withoutImage(request) });
      else this.abandon({ outcome: Outcome.ERROR, cause: 'the console has broken down', detail: '' });
    });
  }

  /** Ends the current run. */
  end(ending: Ending): void {
    if (!this.current) return;
    this.send({ $case: 'end', value: ending });
    this.requested ??= { ending, graceTimer: setTimeout(() => this.abandon(ending), GRACE_MS) };
  }

  send(command: ConsoleCommand['command']): void {
    this.link.then(
      (link) => link.send({ command }),
      () => undefined,
    );
  }

  async stop(): Promise<void> {
    this.abandon({ outcome: Outcome.STOPPED, cause: 'its console was stopped', detail: '' });
    await Promise.all([this.processes.stopAll(), this.bus.close()]);
  }

  private launch(name: string): string {
    if (!isMember(name)) return 'there is no such process';
    if (!this.processes.isRunning(name)) this.processes.launch(name, this.bus.membership);
    return '';
  }

  private hear({ notice }: ConsoleNotice): void {
    const { current } = this;
    if (!current) return;
    if (notice?.$case === 'output') current.listener.output(notice.value);
    if (notice?.$case === 'unimplemented') current.listener.unimplemented(notice.value);
    if (notice?.$case === 'progress') current.listener.progress((current.progress = notice.value));
    if (notice?.$case === 'debugger') current.listener.debugger?.(notice.value);
    if (notice?.$case === 'paused') current.listener.paused(notice.value);
    if (notice?.$case === 'finished') this.finish(notice.value);
  }

  private finish(summary: RunSummary): void {
    const { current } = this;
    clearTimeout(this.requested?.graceTimer);
    this.current = this.requested = undefined;
    this.isReusable &&= summary.isReusable;
    current?.finish(summary);
  }

  /** Ends the run without the kernel's help. */
  private abandon(ending: Ending): void {
    this.finish(RunSummary.create({ ending, progress: this.current?.progress }));
  }

  /** A sysmodule that is killed is a fault that guests must live with. One that ends by itself is Atoll's. */
  private processEnded(exit: Exit): void {
    const wasKilled = exit.signal ? KILL_SIGNALS.includes(exit.signal) : exit.code === null;
    if (wasKilled && !INDISPENSABLE.includes(exit.name)) return;
    // A signal to the whole process group ends the run before it takes the processes.
    this.abandon(
      this.requested?.ending ?? { outcome: Outcome.ERROR, cause: describeExit(exit), detail: exit.lastWords },
    );
  }
}

function withoutImage(request: RunRequest): RunRequest {
  const { program } = request;
  if (!program?.imageFile) return request;
  const modules = program.modules.map((module) => ({ ...module, image: new Uint8Array() }));
  return { ...request, program: { ...program, modules } };
}
