// Surface instructions: loads, stores and atomics on images.
import type { Instruction } from '../decode/instruction';
import { ATOMIC_TYPES, IMAGE_DIMENSIONS } from '../decode/modifiers';
import { result, u32, type Value } from '../ir/value';
import { atomicOf } from './atomic';
import { accessSize } from './memory';
import { boundHandle } from './texture';
import type { Handler, Handlers, Thread } from './thread';

function texelOf(
  thread: Thread,
  instruction: Instruction,
): { handle: Value; dimensions: number; coordinates: Value[]; layer?: Value } {
  const shape = instruction.choice('dimension', IMAGE_DIMENSIONS);
  const dimensions = parseInt(shape);
  const first = instruction.register('a');
  const bound = instruction.has('bound') ? instruction.flag('bound') : instruction.has('handle');
  return {
    handle: bound ? boundHandle(instruction) : thread.source('c'),
    dimensions,
    coordinates: thread.readMany(first, dimensions),
    layer: shape.endsWith('ARRAY') ? thread.read(first + dimensions).extract(0, 16) : undefined,
  };
}

const atomic: Handler = (thread, instruction) => {
  const type = instruction.choice('type', ATOMIC_TYPES);
  if (type.endsWith('64')) throw instruction.error('unsupported', '64-bit atomics on images are not implemented');
  const access = atomicOf(thread, instruction, type, instruction.register('b'));
  thread.perform({ kind: 'imageAtomic', ...texelOf(thread, instruction), rawBytes: 4, ...access });
  thread.setResult(...access.results);
};

export const IMAGE_HANDLERS: Handlers = {
  SULD(thread, instruction) {
    const results = Array.from({ length: 4 }, () => result('u32'));
    if (!instruction.flag('raw')) {
      thread.evaluate({ kind: 'imageLoad', ...texelOf(thread, instruction), results });
      return thread.setResult(...results.filter((_, index) => (instruction.field('mask') >> index) & 1));
    }
    instruction.refuse('bytes');
    const { bytes, words, signed } = accessSize(instruction);
    thread.evaluate({ kind: 'imageLoad', ...texelOf(thread, instruction), rawBytes: bytes, results });
    thread.setResult(...results.slice(0, words).map((word) => (signed ? word.extract(0, 8 * bytes, true) : word)));
  },

  SUST(thread, instruction) {
    const raw = instruction.flag('raw');
    if (raw) instruction.refuse('bytes');
    const mask = raw ? 2 ** accessSize(instruction).words - 1 : instruction.field('mask');
    let register = instruction.register('d');
    const texel = Array.from({ length: 4 }, (_, index) => ((mask >> index) & 1 ? thread.read(register++) : u32(0)));
    thread.perform({
      kind: 'imageStore',
      ...texelOf(thread, instruction),
      rawBytes: raw ? accessSize(instruction).bytes : undefined,
      texel,
    });
  },

  SUATOM: atomic,
  'SUATOM.CAS': atomic,
};
