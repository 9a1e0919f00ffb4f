// A traced call with its arguments by name, from the same rows that marshal them.
import { sysmodules } from '#horizon/catalog';
import { IHipcManager } from '#horizon/ipc/control';
import { CLOSE_OBJECT, CLOSE_SESSION, framingOf, parseIntent, parseOutcome } from '#horizon/ipc/framing';
import type { Command } from '#horizon/ipc/interface';
import type { Side, Values } from '#horizon/ipc/signature';
import { codeOf, Result, SUCCESS } from '#horizon/result';
import { interfacesOf } from '#horizon/sysmodule';
import { HandleKind, type Handle, type HipcRequest, type HipcResponse } from '#proto/hipc';
import type { TracedCall } from './read';

/** JSON. A 64-bit number is a decimal string; bytes are `{hex, size}`, where `hex` may be only their start. */
export type Plain = string | number | boolean | Plain[] | { [name: string]: Plain };

export interface DecodedCall {
  id: number;
  timeNs: number;
  /** "thread 1", or the sysmodule that calls. */
  caller: string;
  session: number;
  sysmodule: string;
  port: string;
  interface: string;
  command: string;
  input: Record<string, Plain>;
  /** These three are absent for a call that was never answered. */
  output?: Record<string, Plain>;
  result?: { code: number; text: string };
  latencyNs?: number;
  /** The rule that fired on it. */
  fault?: string;
  isUnimplemented: boolean;
}

let commands: Map<string, Command> | undefined;

export function commandOf({ request }: TracedCall): Command | undefined {
  commands ??= new Map(
    sysmodules.flatMap((table) =>
      [...interfacesOf(table), IHipcManager].flatMap((at) =>
        at.commands.map((one) => [`${table.name} ${at.name} ${one.name}`, one] as const),
      ),
    ),
  );
  return commands.get(`${request.sysmodule} ${request.interface} ${request.command}`);
}

function bytes(data: Uint8Array, size = data.length): Plain {
  return { hex: Buffer.from(data).toString('hex'), size };
}

function plain(value: unknown): Plain {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return bytes(value);
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== 'object' || value === null) return (value ?? '') as Plain;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, plain(field)]));
}

/** `sizes` are those of the mapped buffers, of which the trace may hold only the start. */
function present(values: Values, side: Side, sizes: number[]): Record<string, Plain> {
  const shown = plain(values) as Record<string, Plain>;
  for (const { name } of side.handles)
    shown[name] = `<${HandleKind[(values[name] as Handle).kind]?.toLowerCase().replace('_', ' ')}>`;
  for (const { name, table } of side.objects) shown[name] = `<${table.name}>`;
  for (const { name, mapped } of side.buffers) {
    const value = values[name];
    if (value instanceof Uint8Array) shown[name] = bytes(value, sizes[mapped] || value.length);
  }
  return Object.fromEntries(Object.entries(shown).filter(([name]) => !name.startsWith('_')));
}

/** What is left to show of a message that no row describes, or that does not fit its row. */
function undescribed(
  data: Uint8Array,
  buffers: Uint8Array[],
  { pointers }: HipcRequest | HipcResponse,
): Record<string, Plain> {
  const all = [...buffers, ...pointers.map((pointer) => pointer.data)];
  return { ...(data.length > 0 && { raw: bytes(data) }), ...(all.length > 0 && { buffers: plain(all) }) };
}

/** Undefined where a server would refuse the message. */
function attempt<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (thrown) {
    codeOf(thrown);
    return undefined;
  }
}

function decodeInput({ request }: TracedCall, command: Command | undefined): Record<string, Plain> {
  const { message, isDomain, sendSizes } = request;
  if (!message) return {};
  const intent = attempt(() => parseIntent(message, isDomain)) ?? { data: message.rawData };
  if (!('data' in intent)) return {};
  const signature = command?.row.missing ? undefined : command?.signatureIn(framingOf(message, isDomain));
  const described =
    signature && attempt(() => present(signature.readInput(message, intent.data), signature.input, sendSizes));
  return described ?? undescribed(intent.data, message.sendBuffers, message);
}

function decodeOutput({ request, reply }: TracedCall, command: Command | undefined): Record<string, Plain> {
  if (!request.message || !reply?.message || reply.result !== SUCCESS || request.command === CLOSE_OBJECT) return {};
  const [message, signature] = [reply.message, command?.signature];
  const framing = framingOf(request.message, request.isDomain);
  const { data } = parseOutcome(message, framing, signature?.output.raw.size ?? 0);
  const objectHandles = framing === 'domain' ? 0 : (signature?.output.objects.length ?? 0);
  const described =
    signature &&
    attempt(() => present(signature.readOutput(message, data, objectHandles), signature.output, reply.receiveSizes));
  return described ?? undescribed(data, message.receiveBuffers, message);
}

export function decodeCall(call: TracedCall): DecodedCall {
  const { request, reply, firmware } = call;
  const { id, timeNs, session, sysmodule, port, command: name } = request;
  const command = commandOf(call);
  const isUnknown = request.interface !== '' && /^\d/.test(name);
  // Closing a session is answered by its end, which is no failure.
  const code = name === CLOSE_SESSION ? SUCCESS : (reply?.result ?? SUCCESS);
  return {
    ...{ id, timeNs, caller: request.caller || `thread ${request.threadId}`, session, sysmodule, port },
    ...{ interface: request.interface, command: name, input: decodeInput(call, command) },
    ...(reply && {
      output: decodeOutput(call, command),
      result: { code, text: code === SUCCESS ? 'success' : Result.of(code).toString() },
      latencyNs: reply.timeNs - timeNs,
    }),
    ...(request.fault && { fault: request.fault }),
    isUnimplemented: isUnknown || (command !== undefined && !command.isServedIn(firmware)),
  };
}

/** A socket call fails through its errno, and a call that is never answered has not succeeded. */
export function hasFailed({ result, output }: DecodedCall): boolean {
  return result?.code !== SUCCESS || output?.ret === -1;
}
