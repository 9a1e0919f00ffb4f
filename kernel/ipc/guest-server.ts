// The server's end of a session, in a guest process.
//
// Like any server it gets copies of the buffers. They are mapped into its alias region at the offsets within a page
// that they have in the client, and copied back with the reply.
import { alignUp } from '#horizon/binary/codec';
import { BufferMode, type BufferDescriptor } from '#horizon/ipc/hipc';
import { NO_BYTES } from '#horizon/ipc/message';
import { codeOf, Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import { Waitable } from '../objects/object';
import type { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { deliver, readPointers, takeHandles, type MessageBuffer } from './message-buffer';
import { closeHandles, type Call, type ClientSession, type Response, type Server } from './session';

const STATES: Record<number, number> = {
  [BufferMode.NonSecure]: State.NonSecureIpc,
  [BufferMode.NonDevice]: State.NonDeviceIpc,
};

/** A call that the server has received, with its buffers in the server's address space. */
class Received {
  readonly receiveBuffers: BufferDescriptor[] = [];
  readonly exchangeBuffers: BufferDescriptor[] = [];
  readonly sendBuffers: BufferDescriptor[] = [];
  private readonly mappings: { address: number; size: number }[] = [];

  constructor(
    readonly call: Call,
    private readonly process: Process,
  ) {
    process.open();
  }

  get isOrphaned(): boolean {
    return this.call.origin?.process.hasEnded ?? false;
  }

  mapBuffers(): void {
    const { request, origin } = this.call;
    request.sendBuffers.forEach((data, at) => {
      this.sendBuffers.push(this.map(data.length, data, origin?.wire.sendBuffers[at], Permission.Read));
    });
    request.receiveBuffers.forEach((size, at) => {
      const source = origin?.wire.receiveBuffers[at];
      const isThere = source && origin.process.memory.canRead(source.address, size);
      const data = isThere ? origin.process.memory.read(source.address, size) : NO_BYTES;
      this.receiveBuffers.push(this.map(size, data, source, Permission.ReadWrite));
    });
    request.exchangeBuffers.forEach((data, at) => {
      this.exchangeBuffers.push(this.map(data.length, data, origin?.wire.exchangeBuffers[at], Permission.ReadWrite));
    });
  }

  contentsOf(descriptors: BufferDescriptor[]): Uint8Array[] {
    return descriptors.map(({ address, size }) => this.process.memory.read(address, size));
  }

  finish(outcome: Response | Result): void {
    for (const { address, size } of this.mappings) this.process.pageTable.unmap(address, size);
    this.process.close();
    this.call.complete(outcome);
  }

  private map(
    size: number,
    data: Uint8Array,
    source: BufferDescriptor | undefined,
    permission: number,
  ): BufferDescriptor {
    const mode = source?.mode ?? BufferMode.Normal;
    if (size === 0) return { address: 0, size, mode };
    const table = this.process.pageTable;
    const [offset, state] = [(source?.address ?? 0) % PAGE_SIZE, STATES[mode] ?? State.Ipc];
    const mappedSize = alignUp(offset + size, PAGE_SIZE);
    const base = table.findFree(mappedSize, state);
    table.allocate(base, mappedSize, state, permission);
    this.mappings.push({ address: base, size: mappedSize });
    table.physical.write(table.pagesOf(base + offset, data.length), data);
    return { address: base + offset, size, mode };
  }
}

export class ServerSession extends Waitable implements Server {
  readonly description = 'a request on a server session';
  client: ClientSession | undefined;
  private readonly queue: Call[] = [];
  private current: Received | undefined;

  /** `onClosed` is called when both ends have gone. */
  constructor(private readonly onClosed: () => void) {
    super();
  }

  get isSignalled(): boolean {
    return !this.client || (this.queue.length > 0 && !this.current);
  }

  receive(call: Call): void {
    this.queue.push(call);
    this.notify();
  }

  clientClosed(): void {
    this.client = undefined;
    this.notify();
  }

  /** For a signalled session. Returns false if the request could not be delivered, and its client has been told. */
  takeRequest(buffer: MessageBuffer): boolean {
    const call = this.queue.shift();
    if (!call) throw KernelResult.SessionClosed;
    const received = new Received(call, buffer.process);
    try {
      if (received.isOrphaned) throw KernelResult.SessionClosed;
      const list = buffer.parse();
      received.mapBuffers();
      const { sendBuffers, receiveBuffers, exchangeBuffers } = received;
      const receiveListMode = call.origin?.wire.receiveListMode;
      deliver(buffer, list, { ...call.request, receiveListMode, sendBuffers, receiveBuffers, exchangeBuffers });
    } catch (thrown) {
      received.finish(Result.of(codeOf(thrown)));
      return false;
    }
    this.current = received;
    return true;
  }

  /** A reply that cannot be delivered fails the client, and the server only if there is no client any more. */
  reply(thread: Thread, buffer: MessageBuffer): void {
    const { current } = this;
    if (!current) throw KernelResult.InvalidState;
    this.current = undefined;
    let outcome: Response | Result;
    try {
      outcome = readReply(thread, buffer, current);
    } catch (thrown) {
      outcome = Result.of(codeOf(thrown));
    }
    current.finish(outcome);
    this.notify();
    if (current.isOrphaned) throw KernelResult.SessionClosed;
  }

  protected override destroy(): void {
    const { client, current } = this;
    const abandon = (call: Call): void => call.complete(KernelResult.SessionClosed);
    if (client) client.server = { isClosed: true, receive: abandon, clientClosed: this.onClosed };
    else this.onClosed();
    current?.finish(KernelResult.SessionClosed);
    this.queue.splice(0).forEach(abandon);
  }
}

function readReply(thread: Thread, buffer: MessageBuffer, received: Received): Response {
  const wire = buffer.parse();
  const { type, receiveListMode, rawData, sendBuffers, receiveBuffers, exchangeBuffers } = wire;
  const handles = takeHandles(thread, wire);
  try {
    if (sendBuffers.length + receiveBuffers.length + exchangeBuffers.length > 0) throw KernelResult.InvalidCombination;
    return {
      header: { type, receiveListMode, processId: wire.processId === undefined ? undefined : thread.process.id },
      pointers: readPointers(thread.process, wire),
      receiveBuffers: received.contentsOf(received.receiveBuffers),
      exchangeBuffers: received.contentsOf(received.exchangeBuffers),
      rawData,
      ...handles,
    };
  } catch (thrown) {
    closeHandles(handles);
    throw thrown;
  }
}
