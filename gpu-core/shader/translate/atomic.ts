// Atomic operations on shared and global memory.
import type { Instruction } from '../decode/instruction';
import { ATOMIC_OPERATIONS, ATOMIC_TYPES, SHARED_ATOMIC_TYPES } from '../decode/modifiers';
import type { Atomic, AtomicOperation, Place } from '../ir/statement';
import { joinWords, result, type Value } from '../ir/value';
import { placeOf } from './memory';
import { flushDenormal, packHalves, unpackHalf } from './rounding';
import type { Handler, Handlers, Thread } from './thread';

type AtomicType = (typeof ATOMIC_TYPES)[number];
type Operations = Partial<Record<(typeof ATOMIC_OPERATIONS)[number], AtomicOperation>>;

function onHalves(compute: (old: Value, operand: Value) => Value): AtomicOperation {
  return (old, operand) => {
    const lane = (index: number): Value => compute(unpackHalf(old, index), unpackHalf(operand, index));
    return packHalves(lane(0), lane(1));
  };
}

const ANY_INTEGER: Operations = { ADD: 'IAdd', AND: 'And', OR: 'Or', XOR: 'Xor', EXCH: 'Exchange' };

/** On the console, a combination that is not here reads the memory and leaves it as it is. */
const OPERATIONS: Readonly<Record<AtomicType, Operations>> = {
  U32: {
    ...ANY_INTEGER,
    MIN: 'UMin',
    MAX: 'UMax',
    INC: (old, limit) => old.less(limit).select(old.add(1), 0),
    DEC: (old, limit) => old.equals(0).or(old.greater(limit)).select(limit, old.sub(1)),
  },
  S32: { ...ANY_INTEGER, MIN: 'SMin', MAX: 'SMax' },
  U64: { ...ANY_INTEGER, MIN: 'UMin', MAX: 'UMax' },
  S64: { MIN: 'SMin', MAX: 'SMax' },
  F32: { ADD: (old, operand) => flushDenormal(flushDenormal(old).add(flushDenormal(operand))), EXCH: 'Exchange' },
  F16x2: { ADD: onHalves((a, b) => a.add(b)), MIN: onHalves((a, b) => a.min(b)), MAX: onHalves((a, b) => a.max(b)) },
};

/** For a compare-and-swap, the registers hold the value to expect and then the one to store. */
export function atomicOf(thread: Thread, instruction: Instruction, type: AtomicType, register: number): Atomic {
  const wide = type.endsWith('64');
  const read = (index: number): Value =>
    wide
      ? joinWords(thread.read(register + 2 * index), thread.read(register + 2 * index + 1))
      : thread.read(register + index);
  const results = [result(wide ? 'u64' : 'u32')] as const;
  if (instruction.name.endsWith('.CAS'))
    return { operation: 'CompareExchange', comparator: read(0), operand: read(1), results };
  const operation = OPERATIONS[type][instruction.choice('operation', ATOMIC_OPERATIONS)];
  return operation ? { operation, operand: read(0), results } : { operation: 'Or', operand: read(0).and(0), results };
}

/** Hosts have no 64-bit view of shared memory, so the words are exchanged one after the other. */
function exchangeSharedPair(thread: Thread, instruction: Instruction, place: Place): void {
  if (instruction.name.endsWith('.CAS') || instruction.choice('operation', ATOMIC_OPERATIONS) !== 'EXCH') {
    throw instruction.error('unsupported', '64-bit atomics on shared memory can only exchange');
  }
  const olds = thread.readMany(instruction.register('b'), 2).map((operand, index) => {
    const old = result('u32');
    const word = { ...place, address: place.address.add(4 * index) };
    thread.perform({ kind: 'atomic', place: word, operation: 'Exchange', operand, results: [old] });
    return old;
  });
  thread.setResult(...olds);
}

function atomic(space: 'shared' | 'global', types: readonly AtomicType[]): Handler {
  return (thread, instruction) => {
    const type = instruction.has('type') ? instruction.choice('type', types) : instruction.flag('size') ? 'U64' : 'U32';
    const bytes = type.endsWith('64') ? 8 : 4;
    const place = placeOf(thread, instruction, space, bytes, space === 'shared' ? 4 : 1);
    if (space === 'shared' && bytes === 8) return exchangeSharedPair(thread, instruction, place);
    const returns = instruction.name !== 'RED';
    const access = atomicOf(thread, instruction, type, instruction.register(returns ? 'b' : 'd'));
    thread.perform({ kind: 'atomic', place, ...access });
    if (returns) thread.setResult(...access.results);
  };
}

export const ATOMIC_HANDLERS: Handlers = {
  ATOM: atomic('global', ATOMIC_TYPES),
  'ATOM.CAS': atomic('global', ATOMIC_TYPES),
  RED: atomic('global', ATOMIC_TYPES),
  ATOMS: atomic('shared', SHARED_ATOMIC_TYPES),
  'ATOMS.CAS': atomic('shared', SHARED_ATOMIC_TYPES),
};
