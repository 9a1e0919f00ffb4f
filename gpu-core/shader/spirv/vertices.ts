// Inputs and outputs of the stages before the rasterizer.
import { Attribute, componentOf, isClipDistance, isGeneric, isLegacy, vectorOf } from '../attributes';
import type { StatementOf } from '../ir/statement';
import { f32, system, u32, type Value } from '../ir/value';
import { builtIn, readBuiltIn, type Context } from './context';
import { clipDistanceCount, patchAttribute, pointSize, vectorVariable, vertexAttribute } from './varyings';
import { SCALARS } from './views';

/** What no earlier stage has written reads as (0, 0, 0, 1). */
export function unwritten(address: number): Value {
  return f32((isGeneric(address) || isLegacy(address)) && componentOf(address) === 3 ? 1 : 0);
}

function vertexInput(context: Context, address: number): Value {
  const { module, code, state } = context;
  if (address === Attribute.VertexId) return readBuiltIn(context, 'VertexIndex');
  if (address === Attribute.InstanceId) return readBuiltIn(context, 'InstanceIndex');
  const location = vectorOf(address - Attribute.Generic);
  const kind = isGeneric(address) ? state.vertexInputs?.[location] : undefined;
  if (!kind) return u32(0);
  const variable = module.once(`attribute ${location}`, () => {
    const id = module.variable('Input', module.vector(SCALARS[kind], 4));
    module.decorate(id, 'Location', location);
    return id;
  });
  return code.load(code.chain('Input', SCALARS[kind], variable, componentOf(address)));
}

export function readAttribute(
  context: Context,
  { address, vertex, output, patch }: Pick<StatementOf<'readAttribute'>, 'address' | 'vertex' | 'output' | 'patch'>,
): Value {
  const { code, stage } = context;
  if (stage === 'vertex') return vertexInput(context, address);
  if (address === Attribute.PrimitiveId && !patch) return readBuiltIn(context, 'PrimitiveId');
  if (
    stage === 'tessellationEvaluation' &&
    (address === Attribute.TessellationU || address === Attribute.TessellationV)
  ) {
    return readBuiltIn(context, 'TessCoord', componentOf(address));
  }
  const direction = output ? 'Output' : 'Input';
  const pointer = patch
    ? patchAttribute(context, direction, address)
    : vertexAttribute(context, direction, address, vertex);
  return pointer ? code.load(pointer) : unwritten(address);
}

export function writeAttribute(context: Context, { address, patch, value }: StatementOf<'writeAttribute'>): void {
  const pointer = patch
    ? patchAttribute(context, 'Output', address)
    : vertexAttribute(context, 'Output', address, system('invocation'));
  if (pointer) context.code.store(pointer, value);
}

/** Which layer and viewport a primitive goes to is for the last stage to say. */
function outputRouting(context: Context, written: ReadonlyMap<number, Value>): void {
  const { module, code, stage, state } = context;
  for (const name of ['Layer', 'ViewportIndex', 'PrimitiveId'] as const) {
    const value = written.get(Attribute[name]);
    if (!value || (stage !== 'geometry' && (name === 'PrimitiveId' || !state.rasterizer))) continue;
    if (stage !== 'geometry') module.require('ShaderViewportIndexLayerEXT');
    if (name === 'ViewportIndex') module.require('MultiViewport');
    code.store(builtIn(context, 'Output', name), value);
  }
}

function outputClipDistances(context: Context, written: ReadonlyMap<number, Value>): void {
  const { module, code, header, state } = context;
  const count = clipDistanceCount(header.outputs.masks);
  for (let index = 0; index < count; index++) {
    module.require('ClipDistance');
    const enabled = ((state.rasterizer?.clipDistances ?? -1) >> index) & 1;
    const value = enabled ? written.get(Attribute.ClipDistance + 4 * index) : undefined;
    code.store(builtIn(context, 'Output', 'ClipDistance', [index], [count]), value ?? f32(0));
  }
}

export function outputVertex(
  context: Context,
  { addresses, values }: Pick<StatementOf<'outputVertex'>, 'addresses' | 'values'>,
): void {
  const { code, state } = context;
  const written = new Map(values.map((value, index) => [addresses[index] ?? 0, value.as('f32')]));
  const vectorAt = (first: number): [Value, Value, Value, Value] => {
    const component = (index: number): Value => written.get(first + 4 * index) ?? f32(index === 3 ? 1 : 0);
    return [component(0), component(1), component(2), component(3)];
  };

  const [x, y, z, w] = vectorAt(Attribute.Position);
  const depth = state.rasterizer?.depthMinusOneToOne ? z.add(w).mul(1 / 2) : z;
  [x, y, depth, w].forEach((value, index) => code.store(builtIn(context, 'Output', 'Position', [index]), value));
  const fixedSize = state.rasterizer?.pointSize;
  const size = fixedSize === undefined ? written.get(Attribute.PointSize) : f32(fixedSize);
  if (size) code.store(pointSize(context, 'Output'), size);
  if (addresses.some(isClipDistance)) outputClipDistances(context, written);
  outputRouting(context, written);

  for (const vector of new Set(addresses.filter((address) => isGeneric(address) || isLegacy(address)).map(vectorOf))) {
    code.do('Store', vectorVariable(context, 'Output', 16 * vector, false), code.vector('f32', vectorAt(16 * vector)));
  }
}
