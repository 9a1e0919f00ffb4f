// One program's standing with am, from opening its proxy to closing it.
import { AmResult } from '#horizon/results/am';
import { AppletMessage, FocusState } from '#horizon/sysmodules/am/common-state-getter';
import { Focus } from '#proto/input';
import type { Event } from '#runtime/handles';
import type { LibraryAppletAccessor } from './library-applet-accessor';
import type { Shell } from './shell';

type EventName = 'message' | 'resolutionChanged' | 'sleepLockAcquired' | 'appletLaunchable' | 'suspendedTicksChanged';

export class Application {
  /** Which messages the program wants. */
  readonly wants = { operationMode: true, performanceMode: true, focus: true, resume: false };
  /** When the console would suspend it. */
  readonly suspends = { inBackground: true, outOfFocus: false };
  readonly libraryApplets = new Set<LibraryAppletAccessor>();
  readonly layerIds: number[] = [];
  focusState: number;
  /** The console keeps a flag for each kind of message, so one that is already waiting is not added again. */
  private readonly messages = new Set<number>();
  private readonly events = new Map<EventName, Event>();
  private readonly stopListening: () => void;
  private isDocked: boolean;
  private isExitLocked = false;
  private isExitRequested = false;

  constructor(
    readonly shell: Shell,
    readonly processId: number,
  ) {
    this.isDocked = shell.isDocked;
    this.focusState = this.currentFocusState;
    // Older libnx waits for this message before it asks about the focus.
    this.post(AppletMessage.FocusStateChanged);
    this.stopListening = shell.listen((action) => {
      if (action.$case === 'dock') this.updateDocking();
      if (action.$case === 'focus') this.updateFocus();
      if (action.$case === 'closeProgram') this.requestExit();
    });
  }

  private get currentFocusState(): number {
    if (this.shell.focus === Focus.HOME_MENU) return FocusState.Background;
    const isCovered = this.shell.focus === Focus.COVERED || [...this.libraryApplets].some((applet) => applet.covers);
    return isCovered ? FocusState.OutOfFocus : FocusState.InFocus;
  }

  private get wouldBeSuspended(): boolean {
    if (this.focusState === FocusState.Background) return this.suspends.inBackground;
    return this.focusState === FocusState.OutOfFocus && this.suspends.outOfFocus;
  }

  event(name: EventName): Event {
    const event = this.events.get(name) ?? this.shell.system.createEvent();
    this.events.set(name, event);
    return event;
  }

  receiveMessage(): number {
    const [message] = this.messages;
    if (message === undefined) throw AmResult.NoMessage;
    this.messages.delete(message);
    if (this.messages.size === 0) this.event('message').clear();
    return message;
  }

  updateFocus(): void {
    if (this.focusState === this.currentFocusState) return;
    const wasSuspended = this.wouldBeSuspended;
    this.focusState = this.currentFocusState;
    if (this.wants.resume && wasSuspended && !this.wouldBeSuspended) this.post(AppletMessage.Resumed);
    if (this.wants.focus) this.post(AppletMessage.FocusStateChanged);
  }

  exit(): void {
    this.shell.system.terminateProcess(this.processId);
  }

  /** A request to exit takes effect as soon as the lock is lifted. */
  setExitLocked(isLocked: boolean): void {
    this.isExitLocked = isLocked;
    if (!isLocked && this.isExitRequested) this.exit();
  }

  terminateLibraryApplets(): void {
    for (const applet of [...this.libraryApplets]) applet.terminate();
  }

  close(): void {
    this.stopListening();
    this.terminateLibraryApplets();
    for (const layerId of this.layerIds.splice(0)) this.shell.layers.destroy(layerId);
    for (const event of this.events.values()) event.close();
  }

  private requestExit(): void {
    this.isExitRequested = true;
    if (this.isExitLocked) this.post(AppletMessage.ExitRequested);
    else this.exit();
  }

  private updateDocking(): void {
    if (this.isDocked === this.shell.isDocked) return;
    this.isDocked = this.shell.isDocked;
    this.event('resolutionChanged').signal();
    if (this.wants.operationMode) this.post(AppletMessage.OperationModeChanged);
    if (this.wants.performanceMode) this.post(AppletMessage.PerformanceModeChanged);
  }

  private post(message: number): void {
    this.messages.add(message);
    this.event('message').signal();
  }
}
