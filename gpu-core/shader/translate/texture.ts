// Texture instructions. Each takes its parameters from two runs of registers, which start at a and at b.
import { RZ, type Instruction } from '../decode/instruction';
import { DIMENSIONS, LOD_MODES } from '../decode/modifiers';
import { TEXTURE_BANK } from '../interface';
import type { TextureAccess } from '../ir/statement';
import { constantWord, f32, FALSE, result, u32, type Value } from '../ir/value';
import { packHalves } from './rounding';
import type { Handlers, Thread } from './thread';

type Request = Omit<TextureAccess, 'results'>;
/** Gives the next register of a run. */
type Run = () => Value;

const COORDINATE_COUNTS = { '1D': 1, '2D': 2, '3D': 3, CUBE: 3 };
const Query = { Dimensions: 1, Type: 2 };
/** TMML gives 8.8 fixed point. */
const LOD_UNIT = 256;

/** The short forms' component masks, for when they fill one pair of registers and for when they fill two. */
const SHORT_MASKS = [
  [0b0001, 0b0010, 0b0100, 0b1000, 0b0011, 0b1001, 0b1010, 0b1100],
  [0b0111, 0b1011, 0b1101, 0b1110, 0b1111],
] as const;

// The short forms' modes: a dimension, then the parameters in a's run, then those in b's. `zero` is level zero.
// prettier-ignore
const SAMPLE_MODES = [
  '1D x | zero', '2D x | y', '2D x | y zero', '2D x y | lod', '2D x y | reference', '2D x y | lod reference',
  '2D x y | reference zero', '2D layer x | y', '2D layer x | y zero', '2D layer x | y reference zero', '3D x y | z',
  '3D x y | z zero', 'CUBE x y | z', 'CUBE x y | z lod',
];
// prettier-ignore
const FETCH_MODES = [
  '1D x |', '1D x | lod', '2D x | y', undefined, '2D x y | offset', '2D x y | lod', '2D x y | sample', '3D x y | z',
  '2D layer | x y', undefined, undefined, undefined, '2D x y | lod offset',
];

function run(thread: Thread, instruction: Instruction, operand: 'a' | 'b'): Run {
  let register = instruction.register(operand);
  return () => thread.read(register++);
}

export function boundHandle(instruction: Instruction): Value {
  return constantWord(TEXTURE_BANK, 4 * instruction.field('handle'));
}

const handleOf = (instruction: Instruction, next: Run): Value =>
  instruction.has('handle') ? boundHandle(instruction) : next();
const layerIn = (word: Value): Value => word.extract(0, 16);

/** Gathers have six bits of each byte, and the others a nibble. */
function offsetIn(word: Value, count: number, kind: Request['kind']): Value[] {
  const [stride, width] = kind === 'gather' ? [8, 6] : [4, 4];
  return Array.from({ length: count }, (_, axis) => word.extract(stride * axis, width, true));
}

function coordinatesIn(instruction: Instruction, next: Run, kind: Request['kind']): Value[] {
  const length = COORDINATE_COUNTS[instruction.choice('dimension', DIMENSIONS)];
  return Array.from({ length }, () => next().as(kind === 'fetch' ? 'u32' : 'f32'));
}

function access(thread: Thread, request: Request): Value[] {
  const results = Array.from({ length: 4 }, () => result('u32'));
  thread.evaluate({ ...request, results });
  return results;
}

export const masked = (components: Value[], mask: number): Value[] =>
  components.filter((_, index) => (mask >> index) & 1);

/** No texture here is sparse. */
function finish(thread: Thread, instruction: Instruction, components: Value[]): void {
  thread.setResult(...masked(components, instruction.field('mask')));
  thread.setPredicate('p', FALSE);
}

/** What the long forms begin with: the layer and coordinates in a's run, and the handle in b's. */
function begin(thread: Thread, instruction: Instruction, kind: Request['kind']): [Request, Run] {
  instruction.refuse('clamp');
  const [first, second] = [run(thread, instruction, 'a'), run(thread, instruction, 'b')];
  const dimension = instruction.choice('dimension', DIMENSIONS);
  const layer = instruction.flag('array') ? layerIn(first()) : undefined;
  return [
    {
      kind,
      dimension,
      layer,
      coordinates: coordinatesIn(instruction, first, kind),
      handle: handleOf(instruction, second),
    },
    second,
  ];
}

function offsetOf(instruction: Instruction, { coordinates, kind }: Request, next: Run): Value[] | undefined {
  return instruction.flag('aoffi') ? offsetIn(next(), coordinates.length, kind) : undefined;
}

const referenceOf = (instruction: Instruction, next: Run): Value | undefined =>
  instruction.flag('dc') ? next().as('f32') : undefined;

function shortAccess(thread: Thread, instruction: Instruction, kind: Request['kind'], mode: string): Value[] {
  const [dimension, ...names] = mode.split(' ') as [Request['dimension'], ...string[]];
  const parameters = new Map<string, Value>();
  let next = run(thread, instruction, 'a');
  for (const name of names) {
    if (name === '|') next = run(thread, instruction, 'b');
    else parameters.set(name === 'zero' ? 'lod' : name, name === 'zero' ? u32(0) : next());
  }
  const number = (name: string): Value | undefined => parameters.get(name)?.as(kind === 'fetch' ? 'u32' : 'f32');
  const [layer, offset] = [parameters.get('layer'), parameters.get('offset')];
  return access(thread, {
    kind,
    dimension,
    handle: boundHandle(instruction),
    coordinates: ['x', 'y', 'z'].flatMap((name) => number(name) ?? []),
    layer: layer && layerIn(layer),
    offset: offset && offsetIn(offset, 2, kind),
    lod: number('lod'),
    reference: number('reference'),
    sample: number('sample'),
    component: instruction.field('component'),
  });
}

/** Each destination takes two components: as a pair of registers, or as the halves of one. */
function finishShort(thread: Thread, instruction: Instruction, components: Value[], halves: boolean): void {
  [instruction.register('d'), instruction.field('d2')].forEach((register, index) => {
    const pair = components.slice(2 * index, 2 * index + 2);
    const [low, high = u32(0)] = pair;
    if (low) thread.write(register, ...(halves ? [packHalves(low.as('f32'), high.as('f32'))] : pair));
  });
}

function short(thread: Thread, instruction: Instruction, kind: Request['kind'], modes: (string | undefined)[]): void {
  const components = shortAccess(thread, instruction, kind, instruction.choice('mode', modes));
  const mask = instruction.choice<number>('mask', SHORT_MASKS[instruction.field('d2') === RZ ? 0 : 1]);
  finishShort(thread, instruction, masked(components, mask), !instruction.flag('f32'));
}

export const TEXTURE_HANDLERS: Handlers = {
  TEX(thread, instruction) {
    const [request, next] = begin(thread, instruction, 'sample');
    const mode = instruction.choice('lod', LOD_MODES);
    const level = mode === 'AUTO' ? undefined : mode === 'LZ' ? f32(0) : next().as('f32');
    const detail = mode.startsWith('LB') ? { bias: level } : { lod: level };
    const offset = offsetOf(instruction, request, next);
    finish(
      thread,
      instruction,
      access(thread, { ...request, ...detail, offset, reference: referenceOf(instruction, next) }),
    );
  },

  TLD(thread, instruction) {
    const [request, next] = begin(thread, instruction, 'fetch');
    const lod = instruction.flag('lod') ? next() : undefined;
    const offset = offsetOf(instruction, request, next);
    finish(
      thread,
      instruction,
      access(thread, { ...request, lod, offset, sample: instruction.flag('ms') ? next() : undefined }),
    );
  },

  TLD4(thread, instruction) {
    const [start, next] = begin(thread, instruction, 'gather');
    const offset = offsetOf(instruction, start, next);
    const words = instruction.flag('ptp') ? [next(), next()] : [];
    const request = {
      ...start,
      offset,
      component: instruction.field('component'),
      reference: referenceOf(instruction, next),
    };
    if (words.length === 0) return finish(thread, instruction, access(thread, request));
    // With .PTP each component has an offset of its own, and is the first texel, which comes last, of that footprint.
    const offsets = words.flatMap((word) => [word, word.shiftRight(16)]).map((pair) => offsetIn(pair, 2, 'gather'));
    finish(
      thread,
      instruction,
      offsets.flatMap((own) => access(thread, { ...request, offset: own }).slice(3)),
    );
  },

  /** Here the handle comes before the coordinates, and the layer shares the word after them with the offset. */
  TXD(thread, instruction) {
    instruction.refuse('clamp');
    const [first, second] = [run(thread, instruction, 'a'), run(thread, instruction, 'b')];
    const handle = handleOf(instruction, first);
    const coordinates = coordinatesIn(instruction, first, 'sample');
    const last = first();
    const components = access(thread, {
      kind: 'sample',
      dimension: instruction.choice('dimension', DIMENSIONS),
      handle,
      coordinates,
      layer: instruction.flag('array') ? layerIn(last) : undefined,
      offset: instruction.flag('aoffi') ? offsetIn(last.shiftRight(16), coordinates.length, 'sample') : undefined,
      gradients: coordinates.map(() => [second().as('f32'), second().as('f32')]),
    });
    finish(thread, instruction, components);
  },

  TMML(thread, instruction) {
    thread.expectStage('fragment');
    if (instruction.field('mask') > 0b11)
      throw instruction.error('unsupported', 'its anisotropy results are not implemented');
    const levels = access(thread, begin(thread, instruction, 'levelOfDetail')[0]);
    finish(
      thread,
      instruction,
      levels.map((level) => level.as('f32').mul(LOD_UNIT).yield('u32', 'ConvertFToS')),
    );
  },

  TXQ(thread, instruction) {
    const next = run(thread, instruction, 'a');
    const handle = handleOf(instruction, next);
    const mode = instruction.field('mode');
    const asksSamples = mode === Query.Type && instruction.field('mask') === 0b0100;
    if (mode !== Query.Dimensions && !asksSamples)
      throw instruction.error('unsupported', `query ${mode} is not implemented`);
    const results = Array.from({ length: 5 }, () => result('u32'));
    thread.evaluate({ kind: 'measure', handle, lod: asksSamples ? u32(0) : next(), results });
    if (asksSamples) thread.setResult(...results.slice(4));
    else finish(thread, instruction, results);
  },

  TEXS: (thread, instruction) => short(thread, instruction, 'sample', SAMPLE_MODES),
  TLDS: (thread, instruction) => short(thread, instruction, 'fetch', FETCH_MODES),

  TLD4S(thread, instruction) {
    const extras = [instruction.flag('aoffi') && 'offset', instruction.flag('dc') && 'reference'].filter(Boolean);
    const mode = extras.length ? `2D x y | ${extras.join(' ')}` : '2D x | y';
    finishShort(thread, instruction, shortAccess(thread, instruction, 'gather', mode), instruction.flag('f16'));
  },
};
