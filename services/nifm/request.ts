import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { Result } from '#horizon/result';
import { NifmResult } from '#horizon/results/nifm';
import { RequestState, type IRequest } from '#horizon/sysmodules/nifm/sysmodule';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';
import type { Connection } from './connection';

type In = Inputs<typeof IRequest>;
type Out = Outputs<typeof IRequest>;

/** A client's claim on the connection. It is decided as soon as it is submitted, so it is never on hold. */
export class Request implements Handler<typeof IRequest> {
  private failure: Result | undefined = NifmResult.NotSubmitted;
  private isKeptInSleep = false;
  private socket: number | undefined;
  private readonly stateChanged: Event;
  private readonly completed: Event;

  constructor(
    system: System,
    private readonly connection: Connection,
    readonly clientId: number,
  ) {
    this.stateChanged = system.createEvent();
    this.completed = system.createEvent();
    connection.requests.add(this);
  }

  get isAccepted(): boolean {
    return !this.failure;
  }

  get keepsAwake(): boolean {
    return this.isAccepted && this.isKeptInSleep;
  }

  /** Ends the request if the connection has gone. */
  review(): void {
    if (this.isAccepted && this.connection.obstacle) this.settle(this.connection.obstacle);
  }

  getRequestState(): Out['GetRequestState'] {
    return { state: this.isAccepted ? RequestState.Accepted : RequestState.Free };
  }

  getResult(): void {
    if (this.failure) throw this.failure;
  }

  getSystemEventReadableHandles(): Out['GetSystemEventReadableHandles'] {
    return { stateChanged: this.stateChanged, completed: this.completed };
  }

  cancel(): void {
    if (this.isAccepted) this.settle(NifmResult.Canceled);
  }

  submit(): void {
    this.settle(this.connection.obstacle);
  }

  getAppletInfo(): Out['GetAppletInfo'] {
    throw NifmResult.NoAppletNeeded;
  }

  setKeptInSleep({ isKept }: In['SetKeptInSleep']): void {
    if (this.isAccepted) throw NifmResult.InvalidArgument;
    this.isKeptInSleep = isKept;
  }

  registerSocketDescriptor({ fd }: In['RegisterSocketDescriptor']): void {
    if (!this.isAccepted || this.socket !== undefined) throw NifmResult.InvalidArgument;
    this.socket = fd;
  }

  unregisterSocketDescriptor({ fd }: In['UnregisterSocketDescriptor']): void {
    if (!this.isAccepted || this.socket !== fd) throw NifmResult.InvalidArgument;
    this.socket = undefined;
  }

  dispose(): void {
    this.connection.requests.delete(this);
    this.stateChanged.close();
    this.completed.close();
  }

  private settle(failure: Result | undefined): void {
    this.failure = failure;
    if (failure) this.socket = undefined;
    this.stateChanged.signal();
    this.completed.signal();
  }
}
