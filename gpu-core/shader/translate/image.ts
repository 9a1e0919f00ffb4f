// Surface instructions: loads, stores and atomics on images.
import type { Instruction } from '../decode/instruction';
import { ATOMIC_TYPES, IMAGE_DIMENSIONS } from '../decode/modifiers';
import { result, u32, type Value } from '../ir/value';
import { atomicOf } from './atomic';
import { accessSize } from './memory';
import { boundHandle, masked } from './texture';
import type { Handler, Handlers, Thread } from './thread';

function texelOf(
  thread: Thread,
  instruction: Instruction,
): { handle: Value; dimensions: number; coordinates: Value[]; layer?: Value } {
  const shape = instruction.choice('dimension', IMAGE_DIMENSIONS);
  const dimensions = parseInt(shape);
  const first = instruction.register('a');

  return {
    handle: instruction.has('handle') ? boundHandle(instruction) : thread.source('c'),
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

function load(thread: Thread, instruction: Instruction, rawBytes?: number): Value[] {
  const results = Array.from({ length: 4 }, () => result('u32'));
  thread.evaluate({ kind: 'imageLoad', ...texelOf(thread, instruction), rawBytes, results });
  return results;
}

function store(thread: Thread, instruction: Instruction, mask: number, rawBytes?: number): void {
  let register = instruction.register('d');
  const texel = Array.from({ length: 4 }, (_, index) => ((mask >> index) & 1 ? thread.read(register++) : u32(0)));
  thread.perform({ kind: 'imageStore', ...texelOf(thread, instruction), rawBytes, texel });
}

/** The .P forms convert to and from the image's format, and the .D forms move its bytes. */
export const IMAGE_HANDLERS: Handlers = {
  'SULD.P'(thread, instruction) {
    thread.setResult(...masked(load(thread, instruction), instruction.field('mask')));
  },

  'SULD.D'(thread, instruction) {
    instruction.refuse('bytes');
    const { bytes, words, signed } = accessSize(instruction);
    const texel = load(thread, instruction, bytes).slice(0, words);
    thread.setResult(...texel.map((word) => (signed ? word.extract(0, 8 * bytes, true) : word)));
  },

  'SUST.P'(thread, instruction) {
    store(thread, instruction, instruction.field('mask'));
  },

  'SUST.D'(thread, instruction) {
    instruction.refuse('bytes');
    const { bytes, words } = accessSize(instruction);
    store(thread, instruction, 2 ** words - 1, bytes);
  },

  SUATOM: atomic,
  'SUATOM.CAS': atomic,
};
