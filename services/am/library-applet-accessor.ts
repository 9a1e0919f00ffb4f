// A program's handle on one library applet: its arguments, its life, and the channels to it.
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { Result } from '#horizon/result';
import { AmResult } from '#horizon/results/am';
import { SfResult } from '#horizon/results/sf';
import { LibraryAppletMode, type ILibraryAppletAccessor } from '#horizon/sysmodules/am/library-applets';
import type { Event } from '#runtime/handles';
import type { Applet, StartApplet } from './applets/applet';
import type { Application } from './application';
import { Channel } from './channel';
import { Storage } from './storage';

type In = Inputs<typeof ILibraryAppletAccessor>;
type Out = Outputs<typeof ILibraryAppletAccessor>;

/** No applet here reads more than this of a storage, or more storages than this. */
const MAX_INPUT_SIZE = 0x4000;
const MAX_WAITING_INPUTS = 16;

function contentOf({ storage }: In['PushInData']): Promise<Uint8Array> {
  if (!(storage instanceof Storage)) throw SfResult.InvalidInObject;
  return storage.snapshot(MAX_INPUT_SIZE);
}

function enqueue(queue: Uint8Array[], data: Uint8Array): void {
  if (queue.length >= MAX_WAITING_INPUTS) throw AmResult.OutOfMemory;
  queue.push(data);
}

export class LibraryAppletAccessor implements Handler<typeof ILibraryAppletAccessor> {
  private state: 'created' | 'running' | 'finished' = 'created';
  private applet: Applet | undefined;
  private failure: Result | undefined;
  private readonly inputs: Uint8Array[] = [];
  private readonly earlyInteractiveInputs: Uint8Array[] = [];
  private readonly output: Channel;
  private readonly interactiveOutput: Channel;
  private readonly stateChanged: Event;

  constructor(
    private readonly application: Application,
    private readonly info: Out['GetLibraryAppletInfo'],
    private readonly startApplet: StartApplet,
  ) {
    const { system } = application.shell;
    this.output = new Channel(system.createEvent());
    this.interactiveOutput = new Channel(system.createEvent());
    this.stateChanged = system.createEvent();
    application.libraryApplets.add(this);
  }

  get isRunning(): boolean {
    return this.state === 'running';
  }

  /** Whether it takes the focus from its caller. */
  get covers(): boolean {
    return this.isRunning && this.info.mode === LibraryAppletMode.AllForeground;
  }

  start(): void {
    if (this.state !== 'created') throw AmResult.InvalidState;
    this.state = 'running';
    this.application.updateFocus();
    this.applet = this.startApplet({
      shell: this.application.shell,
      mode: this.info.mode,
      // The first storage is the same for every applet: its version, and how it should look and sound.
      arguments: this.inputs.slice(1),
      send: (data) => this.interactiveOutput.push(data),
      finish: (reply) => this.finish(reply, undefined),
      abort: (failure) => this.finish(undefined, failure),
    });
    if (!this.isRunning) this.applet.stop?.();
    for (const data of this.earlyInteractiveInputs.splice(0)) this.deliver(data);
  }

  requestExit(): void {
    this.terminate();
  }

  terminate(): void {
    this.finish(undefined, AmResult.LibraryAppletCanceled);
  }

  isCompleted(): Out['IsCompleted'] {
    return { isCompleted: this.state === 'finished' };
  }

  getResult(): void {
    if (this.failure) throw this.failure;
  }

  presetLibraryAppletGpuTimeSliceZero(): void {}

  getLibraryAppletInfo(): Out['GetLibraryAppletInfo'] {
    return this.info;
  }

  getAppletStateChangedEvent(): Out['GetAppletStateChangedEvent'] {
    return { event: this.stateChanged };
  }

  async pushInData(input: In['PushInData']): Promise<void> {
    enqueue(this.inputs, await contentOf(input));
  }

  async pushInteractiveInData(input: In['PushInteractiveInData']): Promise<void> {
    const data = await contentOf(input);
    if (this.state === 'created') enqueue(this.earlyInteractiveInputs, data);
    else this.deliver(data);
  }

  popOutData(): Out['PopOutData'] {
    return { storage: this.application.shell.heap.hold(this.output.pop()) };
  }

  popInteractiveOutData(): Out['PopInteractiveOutData'] {
    return { storage: this.application.shell.heap.hold(this.interactiveOutput.pop()) };
  }

  getPopOutDataEvent(): Out['GetPopOutDataEvent'] {
    return { event: this.output.event };
  }

  getPopInteractiveOutDataEvent(): Out['GetPopInteractiveOutDataEvent'] {
    return { event: this.interactiveOutput.event };
  }

  dispose(): void {
    this.terminate();
    this.application.libraryApplets.delete(this);
    for (const event of [this.stateChanged, this.output.event, this.interactiveOutput.event]) event.close();
  }

  private deliver(data: Uint8Array): void {
    if (this.isRunning) this.applet?.receive?.(data);
  }

  private finish(reply: Uint8Array | undefined, failure: Result | undefined): void {
    if (this.state === 'finished') return;
    this.state = 'finished';
    this.failure = failure;
    this.applet?.stop?.();
    if (reply) this.output.push(reply);
    this.stateChanged.signal();
    this.application.updateFocus();
  }
}
