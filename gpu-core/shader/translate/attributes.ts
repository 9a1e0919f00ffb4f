// A stage's inputs and outputs.
//
// Programs name a vertex by a handle that they work out from system registers, as `primitive * vertices + index`
// or `lane - invocation + index`. Those registers read as if each primitive were alone, so a handle is an index.
import { addressesIn, Attribute, includes, MAX_PATCH_VECTORS, PatchAttribute, VECTOR_SIZE } from '../attributes';
import type { Instruction } from '../decode/instruction';
import { INTERPOLATIONS, PIXEL_QUERIES, SAMPLE_LOCATIONS } from '../decode/modifiers';
import { COLOR_TARGET_COUNT } from '../header';
import { f32, result, system, TRUE, u32, type Value } from '../ir/value';
import { saturate } from './rounding';
import type { Handlers, Thread } from './thread';

const BEFORE_RASTERIZER = ['vertex', 'tessellationControl', 'tessellationEvaluation', 'geometry'] as const;
/** IPA's offsets are signed 4.12 fixed point. */
const OFFSET_UNIT = 1 / 4096;

const outputVariable = (address: number): string => `a${address}`;

/** The attributes that an address may mean, each with the condition under which it does. */
function candidates(address: Value, declared: () => number[]): [address: number, meant: Value][] {
  if (address.known !== undefined) return [[address.known & ~3, TRUE]];
  return declared().map((candidate) => [candidate, address.equals(candidate)]);
}

function pick(address: Value, declared: () => number[], read: (address: number) => Value): Value {
  return candidates(address, declared).reduce((other, [at, meant]) => meant.select(read(at).as('u32'), other), u32(0));
}

function declaredAddresses(thread: Thread, patch: boolean, output: boolean): number[] {
  if (!patch) return addressesIn(output ? thread.header.outputs.masks : thread.header.inputs);
  const vectors = output ? thread.header.outputs.patchVectors : MAX_PATCH_VECTORS;
  return Array.from({ length: (PatchAttribute.Generic + VECTOR_SIZE * vectors) / 4 }, (_, word) => 4 * word);
}

function addressesOf(thread: Thread, instruction: Instruction): Value[] {
  const first = thread.source('a').add(instruction.signedField('offset'));
  return Array.from({ length: instruction.field('size') + 1 }, (_, word) => first.add(4 * word));
}

/**
 * A patch's invocations are one warp on the console, so compilers leave out the barriers between writing outputs and
 * reading them. The host needs those.
 */
function beforeSharedAccess(thread: Thread, access: 'readAttribute' | 'writeAttribute'): void {
  const last = thread.statements.findLast(
    (statement) => statement.kind === 'writeAttribute' || (statement.kind === 'readAttribute' && statement.output),
  );
  if (last ? last.kind !== access : access === 'readAttribute') thread.evaluate({ kind: 'barrier' });
}

function outputVertex(thread: Thread, condition: Value = TRUE): void {
  const addresses = addressesIn(thread.header.outputs.masks);
  const values = addresses.map((address) => thread.get(outputVariable(address), 'u32'));
  thread.perform({ kind: 'outputVertex', addresses, values }, condition);
}

/** Each target that is written has four registers, from R0 on. The sample mask follows them, and then depth. */
function outputFragment(thread: Thread, condition: Value): void {
  const { colorMasks, broadcastsColor, writesDepth, writesSampleMask } = thread.header;
  let register = 0;
  const written = colorMasks.map((mask) => (mask ? thread.readMany((register += 4) - 4, 4) : undefined));
  const colors = broadcastsColor ? new Array<Value[] | undefined>(COLOR_TARGET_COUNT).fill(written[0]) : written;
  const sampleMask = writesSampleMask ? thread.read(register) : undefined;
  const depth = writesDepth ? thread.read(register + 1).as('f32') : undefined;
  thread.perform({ kind: 'outputFragment', colors, sampleMask, depth }, condition);
}

/** Hands over the results of a thread that ends where the condition holds. */
export function finishThread(thread: Thread, condition: Value): void {
  if (thread.stage === 'fragment') outputFragment(thread, condition);
  else if (thread.stage === 'vertex' || thread.stage === 'tessellationEvaluation') outputVertex(thread, condition);
}

function isW(value: Value): boolean {
  const [dividend, divisor] = value.args;
  return (
    value.operation === 'FDiv' &&
    dividend?.known === f32(1).known &&
    divisor?.source.kind === 'system' &&
    divisor.source.name === 'inverseW'
  );
}

/**
 * The console interpolates an attribute divided by w, and programs multiply that by w themselves. The host gives
 * the finished value, so where the multiplier is plainly w neither step is taken.
 */
function interpolate(thread: Thread, instruction: Instruction, address: number): Value {
  const mode = instruction.choice('mode', INTERPOLATIONS);
  const multiplier = mode === 'MULTIPLY' || mode === 'SC' ? thread.source('b').as('f32') : undefined;
  const inverseW = system('inverseW', 'f32');
  if (address === Attribute.PositionW) return multiplier ? inverseW.mul(multiplier) : inverseW;

  const offset = (index: number): Value =>
    thread
      .source('c')
      .extract(16 * index, 16, true)
      .yield('f32', 'ConvertSToF')
      .mul(OFFSET_UNIT);
  const at = { CENTER: undefined, CENTROID: 'centroid' as const, OFFSET: [offset(0), offset(1)] }[
    instruction.choice('location', SAMPLE_LOCATIONS)
  ];
  const value = result('f32');
  thread.evaluate({ kind: 'interpolate', address, flat: mode === 'CONSTANT', at, results: [value] });
  if (mode === 'CONSTANT') return value;
  if (thread.header.interpolations.get(address) !== 'perspective')
    return multiplier && mode !== 'SC' ? value.mul(multiplier) : value;
  if (!multiplier) return value.mul(inverseW);
  return isW(multiplier) ? value : value.mul(inverseW.mul(multiplier));
}

export const ATTRIBUTE_HANDLERS: Handlers = {
  ALD(thread, instruction) {
    thread.expectStage(...BEFORE_RASTERIZER);
    const [patch, output] = [instruction.flag('patch'), instruction.flag('output')];
    if (patch) thread.expectStage('tessellationControl', 'tessellationEvaluation');
    const controls = thread.stage === 'tessellationControl';
    if (controls && (output || patch)) beforeSharedAccess(thread, 'readAttribute');
    const read = (address: number): Value => {
      // The tessellator leaves its coordinates among the outputs.
      const coordinate = address === Attribute.TessellationU || address === Attribute.TessellationV;
      if (output && !controls && !patch && !coordinate) return thread.get(outputVariable(address), 'u32');
      const results = [result('u32')] as const;
      thread.evaluate({
        kind: 'readAttribute',
        address,
        vertex: thread.source('c'),
        output: controls && (output || patch),
        patch,
        results,
      });
      return results[0];
    };
    const declared = (): number[] => declaredAddresses(thread, patch, patch ? controls : output);
    thread.setResult(...addressesOf(thread, instruction).map((address) => pick(address, declared, read)));
  },

  AST(thread, instruction) {
    thread.expectStage(...BEFORE_RASTERIZER);
    const patch = instruction.flag('patch');
    if (patch) thread.expectStage('tessellationControl');
    if (thread.stage === 'tessellationControl') beforeSharedAccess(thread, 'writeAttribute');
    addressesOf(thread, instruction).forEach((target, word) => {
      const value = thread.read(instruction.register('d') + word);
      for (const [address, meant] of candidates(target, () => declaredAddresses(thread, patch, true))) {
        if (!patch && !includes(thread.header.outputs.masks, address)) continue;
        const name = outputVariable(address);
        if (thread.stage === 'tessellationControl')
          thread.perform({ kind: 'writeAttribute', address, patch, value }, meant);
        else thread.set(name, meant.select(value, thread.get(name, 'u32')));
      }
    });
  },

  /** Physical addresses are taken to be the logical ones. */
  AL2P(thread, instruction) {
    thread.setResult(thread.source('a').add(instruction.signedField('offset')));
  },

  ISBERD(thread, instruction) {
    instruction.refuse('mode', 'size');
    thread.setResult(thread.source('a'));
  },

  IPA(thread, instruction) {
    thread.expectStage('fragment');
    const address = (instruction.flag('indexed') ? thread.source('a') : u32(0)).add(instruction.field('offset'));
    const value = pick(
      address,
      () => addressesIn(thread.header.inputs),
      (at) => interpolate(thread, instruction, at),
    ).as('f32');
    thread.setResult(instruction.flag('sat') ? saturate(value) : value);
  },

  PIXLD(thread, instruction) {
    thread.expectStage('fragment');
    const mode = instruction.choice('mode', PIXEL_QUERIES);
    if (mode !== 'MY_INDEX' && mode !== 'COVMASK')
      throw instruction.error('unsupported', `.${mode} is not implemented`);
    thread.setResult(system(mode === 'MY_INDEX' ? 'sample' : 'coverage'));
  },

  /** Only the first stream reaches the rasterizer. The result is a handle that AST has no need of here. */
  OUT(thread, instruction) {
    thread.expectStage('geometry');
    const rasterized = thread.source('b').and(3).equals(0);
    if (instruction.flag('emit')) {
      outputVertex(thread, rasterized);
      thread.perform({ kind: 'emitVertex' }, rasterized);
    }
    if (instruction.flag('cut')) thread.perform({ kind: 'endPrimitive' }, rasterized);
    thread.setResult(u32(0));
  },
};
