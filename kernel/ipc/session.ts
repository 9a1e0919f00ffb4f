// The client's end of a session, which is the same whoever serves it: a sysmodule, sm, or another guest process.
import type { WireMessage } from '#horizon/ipc/hipc';
import type { HipcRequest, HipcResponse } from '#horizon/ipc/message';
import type { Result } from '#horizon/result';
import { KernelObject } from '../objects/object';
import type { Process } from '../objects/process';
import type { Target } from './targets';

/** A handle in a message. The message holds a reference until its call is over; a receiver opens its own. */
export type Slot = KernelObject | undefined;

export type Request = HipcRequest<Slot>;

export interface Response extends HipcResponse<Slot> {
  /** What a guest server put into the header. */
  header?: Pick<WireMessage, 'type' | 'processId' | 'receiveListMode'>;
}

export interface Call {
  readonly request: Request;
  /** The descriptors of a guest's request, from which a guest server's view of the buffers is made. */
  readonly origin?: { process: Process; wire: WireMessage } | undefined;
  /** Called once. A Result is the kernel's own failure, which the caller gets in place of a message. */
  complete(outcome: Response | Result): void;
}

export interface Server {
  /** For a guest's end that has closed, and only waits for the client's to do the same. */
  readonly isClosed?: boolean;
  receive(call: Call): void;
  clientClosed(): void;
}

export class ClientSession extends KernelObject {
  /** The port that it descends from, and who serves that; empty where the kernel cannot tell. */
  port = '';
  serverName = '';
  target: Target;

  /** `server` becomes undefined when the server's end closes. */
  constructor(
    readonly id: number,
    public server: Server | undefined,
  ) {
    super();
  }

  get description(): string {
    return this.port ? `a session of ${this.port}` : 'a session';
  }

  protected override destroy(): void {
    this.server?.clientClosed();
  }
}

export function closeHandles({ copyHandles, moveHandles }: { copyHandles: Slot[]; moveHandles: Slot[] }): void {
  for (const object of copyHandles) object?.close();
  for (const object of moveHandles) object?.close();
}
