// A call as the API shows it.
import { HandleKind, type Handle, type HipcRequest, type HipcResponse } from '#proto/hipc';
import { decodeCall, formatFields, parseFault, UsageError, type DecodedCall } from '../../runner/index';
import { MARKS, type CallDetail, type CallRow, type RawMessage } from '../schemas';
import type { Kind } from './kinds';
import { Flag, type TraceIndex } from './trace-index';

/** The first that a call admits is suggested. */
const SUGGESTED_ACTIONS = ['errno=ECONNRESET', 'error=kernel.OutOfResource'];
const FS_ACTION = 'error=2002-0030';

function rowOf(trace: TraceIndex, index: number, call: DecodedCall): CallRow {
  const { id, timeNs, caller, sysmodule, port, command, latencyNs } = call;
  return {
    ...{ id, timeNs, caller, sysmodule, port, interface: call.interface, command, latencyNs },
    nested: trace.kinds[trace.kind.at(index)]?.nested?.command,
    input: formatFields(call.input),
    output: formatFields(call.output ?? {}),
    result: call.result?.text,
    marks: MARKS.filter((mark) => trace.flags.at(index) & Flag[mark]),
  };
}

export function callRow(trace: TraceIndex, index: number): CallRow {
  return rowOf(trace, index, decodeCall(trace.call(index)));
}

function describeHandle(way: string, { kind, size }: Handle): string {
  const name = kind === HandleKind.UNSPECIFIED ? 'no object' : HandleKind[kind]?.toLowerCase().replace('_', ' ');
  return `${way}: ${name}${size ? ` of ${size} bytes` : ''}`;
}

function hexOf(data: Uint8Array): string {
  return Buffer.from(data).toString('hex');
}

/** `mapped` are the A buffers of a request or the B buffers of a reply. */
function rawMessage(
  message: HipcRequest | HipcResponse,
  letter: string,
  mapped: Uint8Array[],
  sizes: number[],
): RawMessage {
  const buffer = (name: string, data: Uint8Array, size = data.length) => ({ name, hex: hexOf(data), size });
  return {
    data: hexOf(message.rawData),
    buffers: [
      ...message.pointers.map(({ index, data }) => buffer(`X${index}`, data)),
      ...mapped.map((data, index) => buffer(`${letter}${index}`, data, sizes[index])),
      ...message.exchangeBuffers.map((data, index) => buffer(`W${index}`, data)),
    ].filter(({ size }) => size > 0),
    handles: [
      ...message.copyHandles.map((handle) => describeHandle('copied', handle)),
      ...message.moveHandles.map((handle) => describeHandle('moved', handle)),
    ],
  };
}

function isRule(text: string, allowsAnyPort: boolean): boolean {
  try {
    return Boolean(parseFault(text, { allowsAnyPort }));
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

function targetOf({ sysmodule, port, interface: table, command }: Kind | DecodedCall): string {
  return table ? `${sysmodule}.${table}.${command}` : `${port}.${command}`;
}

/** Undefined for what no rule can name, such as a control command. */
function suggestFault(call: DecodedCall): string | undefined {
  const actions = call.sysmodule === 'fs' ? [FS_ACTION] : SUGGESTED_ACTIONS;
  return actions.map((action) => `${targetOf(call)},${action}`).find((rule) => isRule(rule, !call.interface));
}

function occurrenceOf({ kinds, kind }: TraceIndex, index: number): number {
  const targets = kinds.map(targetOf);
  const isAlike = targets.map((target) => target === targets[kind.at(index)]);
  let count = 0;
  for (let call = 0; call <= index; call++) if (isAlike[kind.at(call)]) count++;
  return count;
}

export function callDetail(trace: TraceIndex, index: number): CallDetail {
  const traced = trace.call(index);
  const { request, reply } = traced;
  const call = decodeCall(traced);
  return {
    ...rowOf(trace, index, call),
    session: call.session,
    fault: call.fault,
    suggestedFault: suggestFault(call),
    occurrence: occurrenceOf(trace, index),
    inputFields: call.input,
    outputFields: call.output ?? {},
    request: request.message && rawMessage(request.message, 'A', request.message.sendBuffers, request.sendSizes),
    reply: reply?.message && rawMessage(reply.message, 'B', reply.message.receiveBuffers, reply.receiveSizes),
  };
}
