// Loads and stores: constant buffers, and local, shared and global memory.
import type { Instruction } from '../decode/instruction';
import { ACCESS_SIZES, BANK_MODES } from '../decode/modifiers';
import type { Place } from '../ir/statement';
import { CONSTANT_BUFFER_SIZE } from '../ir/usage';
import { result, u32, type Table, type Value } from '../ir/value';
import { BANK_COUNT, type Handler, type Handlers, type Thread } from './thread';

const BYTES = { U8: 1, S8: 1, U16: 2, S16: 2, 32: 4, 64: 8, 128: 16, 'U.128': 16 };
/** How many banks a computed bank number can reach. Each takes one of the host's few uniform buffers. */
const INDEXED_BANKS = 12;

export function accessSize(instruction: Instruction): { bytes: number; words: number; signed: boolean } {
  const size = instruction.choice('size', ACCESS_SIZES);
  return { bytes: BYTES[size], words: Math.ceil(BYTES[size] / 4), signed: size.startsWith('S') };
}

/** @param unit how many bytes the instruction's offset counts in */
export function placeOf(
  thread: Thread,
  instruction: Instruction,
  space: Place['space'],
  bytes: number,
  unit = 1,
): Place {
  const address = thread.source('a').add(unit * instruction.signedField('offset'));
  if (space === 'shared') thread.expectStage('compute');
  if (space !== 'global') return { space, address: bytes > 4 ? address.and(-bytes) : address };
  if (!instruction.flag('e')) throw instruction.error('unsupported', '32-bit global addresses are not implemented');
  return { space, address, high: thread.read(instruction.register('a') + 1) };
}

/** Where in its word an access of one or two bytes lies. */
const bitPosition = (address: Value, bytes: number): Value => address.and(4 - bytes).shiftLeft(3);

function finishLoad(thread: Thread, instruction: Instruction, address: Value, words: Value[]): void {
  const { bytes, signed } = accessSize(instruction);
  thread.setResult(
    ...words.map((word) => (bytes < 4 ? word.extract(bitPosition(address, bytes), 8 * bytes, signed) : word)),
  );
}

function load(space: Place['space']): Handler {
  return (thread, instruction) => {
    const { bytes, words } = accessSize(instruction);
    const place = placeOf(thread, instruction, space, bytes);
    const results = Array.from({ length: words }, () => result('u32'));
    thread.evaluate({ kind: 'load', place, results });
    finishLoad(thread, instruction, place.address, results);
  };
}

function store(space: Place['space']): Handler {
  return (thread, instruction) => {
    const { bytes, words } = accessSize(instruction);
    const place = placeOf(thread, instruction, space, bytes);
    const data = instruction.register('d');
    if (bytes >= 4) return thread.perform({ kind: 'store', place, words: thread.readMany(data, words) });
    const position = bitPosition(place.address, bytes);
    const mask = u32(256 ** bytes - 1).shiftLeft(position);
    thread.perform({ kind: 'storeBits', place, mask, bits: thread.read(data).shiftLeft(position).and(mask) });
  };
}

function constantAt(thread: Thread, firstBank: number, extraBanks: Value, offset: Value, table: Table): Value {
  const inBank = (bank: number): Value =>
    offset.less(CONSTANT_BUFFER_SIZE).select(thread.constant(bank, offset, table), 0);
  if (extraBanks.known !== undefined) return inBank(firstBank + extraBanks.known);
  let word = u32(0);
  for (let bank = firstBank; bank < Math.min(firstBank + INDEXED_BANKS, BANK_COUNT); bank++) {
    word = extraBanks.equals(bank - firstBank).select(inBank(bank), word);
  }
  return word;
}

export const MEMORY_HANDLERS: Handlers = {
  LDL: load('local'),
  STL: store('local'),
  LDS: load('shared'),
  STS: store('shared'),
  LDG: load('global'),
  STG: store('global'),
  // Generic addresses can also lie in windows onto local and shared memory, but those come from no constant buffer.
  LD: load('global'),
  ST: store('global'),

  /** In all modes but the first, the high half of an index moves on to later banks. */
  LDC(thread, instruction) {
    const { bytes, words } = accessSize(instruction);
    const mode = instruction.choice('mode', BANK_MODES);
    const index = thread.source('a');
    const displacement = index.known === 0 ? instruction.field('offset') : instruction.signedField('offset');
    const sum = index.add(displacement);
    const extraBanks = mode === 'IA' ? u32(0) : (mode === 'IL' ? sum : index).shiftRight(16);
    const address = mode === 'IA' ? sum : mode === 'IL' ? sum.and(0xffff) : index.and(0xffff).add(displacement);
    const aligned = address.and(-Math.max(bytes, 4));
    const scale = index.operation === 'ShiftLeftLogical' ? index.args[1]?.known : undefined;
    const read = (word: number): Value =>
      constantAt(thread, instruction.field('bank'), extraBanks, aligned.add(4 * word), {
        start: instruction.field('offset') + 4 * word,
        stride: scale && 2 ** scale,
      });
    finishLoad(
      thread,
      instruction,
      address,
      Array.from({ length: words }, (_, word) => read(word)),
    );
  },

  MEMBAR(thread) {
    thread.perform({ kind: 'memoryBarrier' });
  },
};
