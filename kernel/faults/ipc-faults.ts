// What each kind of fault does to an IPC call.
import { encode, viewOf, zeroed } from '#horizon/binary/codec';
import type { Fields, Struct } from '#horizon/binary/struct';
import { actionName, admitsFault } from '#horizon/ipc/faults';
import { frameResponse, parseOutcome } from '#horizon/ipc/framing';
import type { Command } from '#horizon/ipc/interface';
import { emptyResponse, NO_BYTES } from '#horizon/ipc/message';
import type { Side } from '#horizon/ipc/signature';
import type { SeededRandom } from '#horizon/random';
import { Result, SUCCESS } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import type { Call, ClientSession, Request, Response, Slot } from '../ipc/session';
import type { Identity } from '../ipc/targets';
import type { Kernel } from '../kernel';
import type { Fault } from './faults';

/** Control commands and closing are the protocol's own, and are left alone. */
export function chooseFault({ faults }: Kernel, session: ClientSession, identity: Identity): Fault | undefined {
  if (faults.isEmpty || identity.intent?.kind !== 'command' || !session.server) return undefined;
  return faults.choose({
    targets: [session.port, session.serverName],
    interface: identity.table?.name ?? '',
    command: identity.name,
    admits: (action) => admitsFault(identity.command, actionName(action)),
  });
}

function answer({ framing }: Identity, result: number, data = NO_BYTES): Response {
  return frameResponse(emptyResponse<Slot>(), framing, { result, data, objectIds: [] });
}

function errnoData({ signature }: Command, errno: number): Uint8Array {
  return encode(signature.output.raw, { ...zeroed(signature.output.raw), ret: -1, errno });
}

/** Paths and other buffers of one fixed value are not data. */
function isData(side: Side | undefined, place: 'mapped' | 'pointer' | 'exchange', index: number): boolean {
  return !side?.buffers.find((slot) => slot[place] === index)?.isFixedSize;
}

/** The server sees smaller buffers, and a smaller `size` if the command has one, so that its answer is consistent. */
function truncate(request: Request, { command, intent }: Identity, limit: number): Request {
  const { input, output } = command?.signature ?? {};
  const cut = (data: Uint8Array, applies: boolean): Uint8Array => (applies ? data.subarray(0, limit) : data);
  const cap = (size: number, applies: boolean): number => (applies ? Math.min(size, limit) : size);
  const { fields = {}, offsets = {} } = (input?.raw ?? {}) as Partial<Struct<Fields>>;
  if (fields.size && intent?.kind === 'command' && input && intent.data.length >= input.usedSize) {
    const [view, offset] = [viewOf(intent.data), offsets.size ?? 0];
    const size = fields.size.read(view, offset);
    if (typeof size === 'number') fields.size.write(view, offset, Math.min(size, limit));
  }
  return {
    ...request,
    sendBuffers: request.sendBuffers.map((data, at) => cut(data, isData(input, 'mapped', at))),
    pointers: request.pointers.map(({ index, data }, at) => ({ index, data: cut(data, isData(input, 'pointer', at)) })),
    exchangeBuffers: request.exchangeBuffers.map((data, at) => cut(data, isData(input, 'exchange', at))),
    receiveBuffers: request.receiveBuffers.map((size, at) => cap(size, isData(output, 'mapped', at))),
    receiveList: request.receiveList.map((size, at) => cap(size, isData(output, 'pointer', at))),
  };
}

/** Flips one bit of the first part that has any, and says whether there was one. */
function flipBit(parts: Uint8Array[], random: SeededRandom): boolean {
  const data = parts.find(({ length }) => length > 0);
  if (!data) return false;
  const bit = Math.floor(random.fraction() * data.length * 8);
  data[bit >> 3] = (data[bit >> 3] ?? 0) ^ (1 << (bit & 7));
  return true;
}

/** Damages the data that a call sends if it gets none back, and otherwise what comes back. */
function corrupt(call: Call, { command, framing }: Identity, random: SeededRandom): Call {
  const { input, output } = command?.signature ?? {};
  const { sendBuffers, pointers, receiveBuffers, receiveList } = call.request;
  const sent = [
    ...sendBuffers.filter((_, at) => isData(input, 'mapped', at)),
    ...pointers.filter((_, at) => isData(input, 'pointer', at)).map(({ data }) => data),
  ];
  if (receiveBuffers.length + receiveList.length === 0 && flipBit(sent, random)) return call;
  const complete = (outcome: Response | Result): void => {
    if (!(outcome instanceof Result)) {
      const values = parseOutcome(outcome, framing, output?.raw.size ?? 0).data.subarray(0, output?.usedSize);
      flipBit(
        [...outcome.receiveBuffers, ...outcome.pointers.map(({ data }) => data), ...outcome.exchangeBuffers, values],
        random,
      );
    }
    call.complete(outcome);
  };
  return { ...call, complete };
}

function crashServer({ sysmodules, processes }: Kernel, { serverName }: ClientSession): void {
  sysmodules.named(serverName)?.kill();
  for (const process of [...processes.values()]) {
    if (process.options.role === 'sysmodule' && process.options.name === serverName) process.terminate();
  }
}

/** `forward` gives a call to the session's server. */
export function injectFault(
  kernel: Kernel,
  fault: Fault,
  session: ClientSession,
  identity: Identity,
  call: Call,
  forward: (call: Call) => void,
): void {
  const { action } = fault.rule;
  switch (action?.$case) {
    case 'error':
      return call.complete(answer(identity, action.value));
    case 'errno':
      return call.complete(answer(identity, SUCCESS, identity.command && errnoData(identity.command, action.value)));
    case 'delayNs':
      return void kernel.clock.at(kernel.clock.now + action.value, () => forward(call));
    case 'hang':
      return;
    case 'truncate':
      return forward({ ...call, request: truncate(call.request, identity, action.value) });
    case 'corrupt':
      return forward(corrupt(call, identity, fault.random));
    case 'close':
      session.server?.clientClosed();
      session.server = undefined;
      return call.complete(KernelResult.SessionClosed);
    case 'crash':
      crashServer(kernel, session);
      return call.complete(KernelResult.SessionClosed);
    case undefined:
      return forward(call);
  }
}
