// Finds the calls that have a field of some value. Decoding a million calls would take many seconds, so the fields of
// the raw data are read where they lie, and the rest of a message is decoded once for all messages that share it.
import { zeroed, type Codec } from '#horizon/binary/codec';
import type { Fields, Struct } from '#horizon/binary/struct';
import { framingOf, parseIntent, parseOutcome } from '#horizon/ipc/framing';
import type { Side } from '#horizon/ipc/signature';
import { SUCCESS } from '#horizon/result';
import { commandOf, decodeCall, type TracedCall } from '../../runner/index';
import { Flag, NO_CALL, type TraceIndex } from './trace-index';
import { Interner, type Cursor } from './wire';

export interface NumberQuery {
  /** In lower case. Without one, any field will do. */
  field: string | undefined;
  value: number;
  /** Exact, as 64-bit fields are. */
  wide: bigint;
}

type Direction = 'input' | 'output';

// Field numbers of trace.proto and hipc.proto. Those before `firstSize` hold handles and what buffers contain.
const WIRE = {
  input: { message: 11, firstSize: 7, rawData: 10 },
  output: { message: 4, firstSize: 6, rawData: 6 },
};

/** What messages share whose descriptors are the same. */
interface Layout {
  /** Whether the number is among the fields that are not in the raw data. */
  isMatch: boolean;
  /** Those of the raw data that may hold it, with their offsets from its start. */
  places: { name: string; codec: Codec<unknown>; offset: number }[];
}

/** One direction of one command. */
interface Plan {
  direction: Direction;
  wire: (typeof WIRE)[Direction];
  /** Whether numbers are decoded from what its buffers contain. */
  readsBuffers: boolean;
  /** A message's tail is all that its layout depends on but the number of its descriptors. */
  tails: Interner;
  /** By tail. */
  layouts: (Layout & { counts: number })[][];
}

/** As in `4096`, `-1`, `0x1000` or `size: 4096`. */
export function parseNumberQuery(text: string): NumberQuery | undefined {
  const [, field, digits] = /^(?:([a-z]\w*) *[:=] *)?(-?\d+|0x[\da-f]+)$/.exec(text.trim().toLowerCase()) ?? [];
  return digits === undefined ? undefined : { field, value: Number(digits), wide: BigInt(digits) };
}

/** Whether a decoded value has a number, under the name that is asked for, that passes the test. */
function holds(value: unknown, name: string, field: string | undefined, test: (number: unknown) => boolean): boolean {
  if (typeof value !== 'object' || value === null) return test(value) && (!field || name.toLowerCase() === field);
  if (value instanceof Uint8Array) return false;
  if (Array.isArray(value)) return value.some((item) => holds(item, name, field, test));
  return !('hex' in value) && Object.entries(value).some(([key, item]) => holds(item, key, field, test));
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** How much of a message's raw data comes before its fields. */
function headerSizeOf({ request: { message, isDomain }, reply }: TracedCall, direction: Direction): number {
  if (!message) return 0;
  if (direction === 'output' && reply?.message) {
    return reply.message.rawData.length - parseOutcome(reply.message, framingOf(message, isDomain), 0).data.length;
  }
  const intent = parseIntent(message, isDomain);
  return 'data' in intent ? message.rawData.length - intent.data.length : 0;
}

/** From the start of an entry, moves the cursor onto its message, if it has one. */
function enterMessage(cursor: Cursor, messageField: number): boolean {
  cursor.varint();
  cursor.field();
  const end = cursor.position;
  for (cursor.position = cursor.value; cursor.position < end;) if (cursor.field() === messageField) return true;
  return false;
}

class NumberSearch {
  private readonly plans: { input: Plan | undefined; output: Plan | undefined }[] = [];
  private readonly isWanted: (value: unknown) => boolean;

  constructor(
    private readonly trace: TraceIndex,
    private readonly query: NumberQuery,
  ) {
    const { value, wide } = query;
    const decimal = String(wide);
    this.isWanted = (seen) => seen === value || seen === wide || seen === decimal;
  }

  /** The cursor is at the start of the call's request or reply. */
  matches(cursor: Cursor, call: number, isRequest: boolean): boolean {
    const { trace } = this;
    const plans = (this.plans[trace.kind.at(call)] ??= this.plansFor(trace.call(call)));
    const plan = isRequest ? plans.input : plans.output;
    if (!plan || (!isRequest && trace.result.at(call) !== SUCCESS)) return false;
    return enterMessage(cursor, plan.wire.message) && this.scan(cursor, call, plan);
  }

  private mayHold(name: string, sample: unknown): boolean {
    return !name.startsWith('_') && holds(sample, name, this.query.field, isNumber);
  }

  private rawFieldsOf({ raw }: Side): Layout['places'] {
    const { fields, offsets } = raw as Struct<Fields>;
    const all = Object.entries(fields).map(([name, codec]) => ({ name, codec, offset: offsets[name] ?? 0 }));
    return all.filter(({ name, codec }) => this.mayHold(name, zeroed(codec)));
  }

  /** A direction that cannot hold the number gets none. */
  private plansFor(call: TracedCall): NumberSearch['plans'][number] {
    const signature = commandOf(call)?.signature;
    const planFor = (direction: Direction, otherNames: string[]): Plan | undefined => {
      const side = signature?.[direction];
      if (!side) return undefined;
      const readsBuffers =
        (side.processId !== undefined && this.mayHold(side.processId, 0)) ||
        side.buffers.some(({ name, content }) => this.mayHold(name, content.decode(new Uint8Array(content.unit))));
      const isUseful =
        readsBuffers || this.rawFieldsOf(side).length > 0 || otherNames.some((name) => this.mayHold(name, 0));
      return isUseful
        ? { direction, wire: WIRE[direction], readsBuffers, tails: new Interner(), layouts: [] }
        : undefined;
    };
    const capacities = signature?.output.buffers.map(({ name }) => `${name}Capacity`) ?? [];
    return { input: planFor('input', capacities), output: planFor('output', []) };
  }

  private scan(cursor: Cursor, call: number, plan: Plan): boolean {
    const { direction, wire } = plan;
    const firstTailField = plan.readsBuffers ? 0 : wire.firstSize;
    const end = cursor.position;
    // How many there are of each field before the tail, in four bits each.
    let counts = this.trace.flags.at(call) & Flag.domain ? 1 : 0;
    let tailStart = 0;
    let tailEnd = 0;
    let rawStart = 0;
    for (cursor.position = cursor.value; cursor.position < end && !rawStart;) {
      const start = cursor.position;
      const field = cursor.field();
      if (field === wire.rawData) rawStart = cursor.value;
      else if (field < firstTailField) counts += 1 << (4 * field);
      else {
        tailStart ||= start;
        tailEnd = cursor.position;
      }
    }
    const rawEnd = rawStart && cursor.position;
    const alike = (plan.layouts[tailEnd ? plan.tails.idOf(cursor, tailStart, tailEnd) + 1 : 0] ??= []);
    let layout = alike.find((candidate) => candidate.counts === counts);
    if (!layout) alike.push((layout = { counts, ...this.layoutOf(this.trace.call(call), direction) }));
    if (layout.isMatch) return true;
    for (const { name, codec, offset } of layout.places) {
      if (rawStart + offset + codec.size > rawEnd) break;
      if (holds(codec.read(cursor.view, rawStart + offset), name, this.query.field, this.isWanted)) return true;
    }
    return false;
  }

  private layoutOf(call: TracedCall, direction: Direction): Layout {
    const { message, isDomain } = call.request;
    const decoded = decodeCall(call)[direction] ?? {};
    const side = message && commandOf(call)?.signatureIn(framingOf(message, isDomain))[direction];
    // A message that does not fit its row is shown without the row's fields.
    const raw = (side ? this.rawFieldsOf(side) : []).filter(({ name }) => name in decoded);
    const headerSize = raw.length > 0 ? headerSizeOf(call, direction) : 0;
    const others = Object.entries(decoded).filter(([name]) => !raw.some((field) => field.name === name));
    return {
      isMatch: others.some(([name, value]) => holds(value, name, this.query.field, this.isWanted)),
      places: raw.map((field) => ({ ...field, offset: headerSize + field.offset })),
    };
  }
}

/** Sets the flag of each call that has the number. */
export function findNumber(trace: TraceIndex, query: NumberQuery, found: Uint8Array): void {
  const search = new NumberSearch(trace, query);
  for (const { cursor, offset, firstEntry, endEntry } of trace.windows()) {
    for (let entry = firstEntry; entry < endEntry; entry++) {
      const call = trace.entryCall.at(entry);
      if (call === NO_CALL || found[call]) continue;
      cursor.position = trace.entryStart(entry) - offset;
      if (search.matches(cursor, call, trace.requestEntry.at(call) === entry)) found[call] = 1;
    }
  }
}
