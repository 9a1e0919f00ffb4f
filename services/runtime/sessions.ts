import type { Firmware } from '#horizon/firmware';
import type { KernelHandle } from '#horizon/ipc/handles';
import { mapHandles, type HipcResponse } from '#horizon/ipc/message';
import { ServerSession, type BoundObject, type ServerHost } from '#horizon/ipc/server';
import { Handle, HandleKind, HipcRequest } from '#proto/hipc';
import type { Request } from '#proto/sysmodule';
import { LinkHandle, toWire } from './handles';
import type { Turns } from './turns';

/** The open sessions of one run, by their ids on the link. */
export class Sessions implements ServerHost {
  private readonly open = new Map<number, ServerSession>();

  constructor(
    private readonly turns: Turns,
    readonly firmware: Firmware,
    readonly pointerBufferSize: number,
  ) {}

  accept(id: number, bound: BoundObject): void {
    this.open.set(id, ServerSession.open(this, bound));
  }

  publish(session: ServerSession): KernelHandle {
    const id = this.turns.nextId();
    this.open.set(id, session);
    return new LinkHandle(this.turns, Handle.create({ kind: HandleKind.SESSION, id }));
  }

  resolve(handle: KernelHandle): ServerSession | undefined {
    return handle.kind === 'session' ? this.open.get(toWire(handle).id) : undefined;
  }

  serve({ id, session, message = HipcRequest.create() }: Request): void {
    const request = mapHandles(message, (handle: Handle) => new LinkHandle(this.turns, handle));
    const reply = (response: HipcResponse<KernelHandle> | undefined): void => {
      this.turns.emit({ $case: 'reply', value: { id, message: response && mapHandles(response, toWire) } });
      for (const handle of [...request.copyHandles, ...request.moveHandles]) {
        if (!this.resolve(handle)) handle.closeUnlessKept();
      }
      if (!response) this.close(session);
    };
    const response = this.open.get(session)?.dispatch(request);
    if (response instanceof Promise) response.then(reply).catch((error: unknown) => this.turns.fail(error));
    else reply(response);
  }

  close(id: number): void {
    this.open.get(id)?.close();
    this.open.delete(id);
  }

  closeAll(): void {
    for (const id of [...this.open.keys()].reverse()) this.close(id);
  }
}
