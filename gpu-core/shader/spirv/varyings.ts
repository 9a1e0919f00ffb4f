// Finds the host's variable for each attribute that one stage hands to the next.
import {
  addressesIn,
  Attribute,
  CLIP_DISTANCE_COUNT,
  componentOf,
  GENERIC_COUNT,
  includes,
  isClipDistance,
  isGeneric,
  isLegacy,
  PatchAttribute,
  vectorOf,
} from '../attributes';
import { ShaderError } from '../error';
import type { Varyings } from '../interface';
import type { Operand, Value } from '../ir/value';
import type { Pointer } from './code';
import { builtIn, required, type Context } from './context';
import type { Id } from './module';

const MAX_PATCH_VERTICES = 32;
const FIRST_GENERIC = vectorOf(Attribute.Generic);
export const PRIMITIVE_VERTICES = {
  points: 1,
  lines: 2,
  linesAdjacency: 4,
  triangles: 3,
  trianglesAdjacency: 6,
} as const;

type Direction = 'Input' | 'Output';

const varyingsOf = (context: Context, direction: Direction): Varyings =>
  direction === 'Input' ? required(context, 'previous') : context.header.outputs;

/**
 * Generic attributes keep their numbers. The legacy ones, and then the patch's, take the locations that those leave
 * free. Both stages work that out from the first one's outputs, so they agree.
 */
function locationOf({ masks }: Varyings, address: number, patch: boolean): number {
  if (!patch && isGeneric(address)) return vectorOf(address) - FIRST_GENERIC;
  const legacy = [...new Set(addressesIn(masks).filter(isLegacy).map(vectorOf))];
  const free = Array.from({ length: GENERIC_COUNT }, (_, location) => location).filter(
    (location) => !masks[FIRST_GENERIC + location],
  );
  const location =
    free[patch ? legacy.length + vectorOf(address - PatchAttribute.Generic) : legacy.indexOf(vectorOf(address))];
  if (location === undefined) throw new ShaderError('unsupported', `A stage has over ${GENERIC_COUNT} outputs`);
  return location;
}

/** The length of the array that a stage sees each attribute in, if it works on several vertices. */
function vertexCount(context: Context, direction: Direction): number | undefined {
  const { stage, header } = context;
  if (direction === 'Output') return stage === 'tessellationControl' ? header.threadsPerPrimitive : undefined;
  if (stage === 'geometry') return PRIMITIVE_VERTICES[required(context, 'inputPrimitive')];
  return stage.startsWith('tessellation') ? MAX_PATCH_VERTICES : undefined;
}

/** The variable of the vector that holds a generic, legacy or patch attribute. */
export function vectorVariable(context: Context, direction: Direction, address: number, patch: boolean): Id {
  const { module } = context;
  return module.once(`${direction} ${patch} ${vectorOf(address)}`, () => {
    const [vector, count] = [module.vector('f32', 4), patch ? undefined : vertexCount(context, direction)];
    const variable = module.variable(direction, count ? module.array(vector, count) : vector);
    module.decorate(variable, 'Location', locationOf(varyingsOf(context, direction), address, patch));
    if (patch) module.decorate(variable, 'Patch');
    return variable;
  });
}

export function pointSize(
  context: Context,
  direction: Direction,
  indices: Operand[] = [],
  lengths: number[] = [],
): Pointer {
  const { module, stage } = context;
  if (stage !== 'vertex') module.require(stage === 'geometry' ? 'GeometryPointSize' : 'TessellationPointSize');
  return builtIn(context, direction, 'PointSize', indices, lengths);
}

export function clipDistanceCount(masks: Varyings['masks']): number {
  let count = CLIP_DISTANCE_COUNT;
  while (count > 0 && !includes(masks, Attribute.ClipDistance + 4 * (count - 1))) count--;
  return count;
}

/** Gives nothing for an attribute that the earlier of the two stages does not write, or that is no vertex's own. */
export function vertexAttribute(
  context: Context,
  direction: Direction,
  address: number,
  vertex?: Value,
): Pointer | undefined {
  const { module, code } = context;
  const { masks } = varyingsOf(context, direction);
  if (!includes(masks, address)) return undefined;
  const count = vertexCount(context, direction);
  // A control program's own invocation must index its outputs as it is.
  const index =
    count && vertex ? [vertex.source.kind === 'system' && direction === 'Output' ? vertex : vertex.min(count - 1)] : [];
  const lengths = count ? [count] : [];
  if (isGeneric(address) || isLegacy(address)) {
    return code.chain(
      direction,
      'f32',
      vectorVariable(context, direction, address, false),
      ...index,
      componentOf(address),
    );
  }
  if (isClipDistance(address)) {
    module.require('ClipDistance');
    return builtIn(
      context,
      direction,
      'ClipDistance',
      [...index, (address - Attribute.ClipDistance) / 4],
      [clipDistanceCount(masks), ...lengths],
    );
  }
  if (context.stage === 'fragment') return undefined;
  if (address === Attribute.PointSize) return pointSize(context, direction, index, lengths);
  if (vectorOf(address) !== vectorOf(Attribute.Position)) return undefined;
  return builtIn(context, direction, 'Position', [...index, componentOf(address)], lengths);
}

export function patchAttribute(context: Context, direction: Direction, address: number): Pointer | undefined {
  if (address < PatchAttribute.LevelsEnd) {
    return builtIn(context, direction, address < PatchAttribute.InnerLevels ? 'TessLevelOuter' : 'TessLevelInner', [
      componentOf(address),
    ]);
  }
  const vector = vectorOf(address - PatchAttribute.Generic);
  if (vector < 0 || vector >= varyingsOf(context, direction).patchVectors) return undefined;
  return context.code.chain(direction, 'f32', vectorVariable(context, direction, address, true), componentOf(address));
}

/** The next stage may read any output that the header names, whether or not the code writes it. */
export function declareOutputs(context: Context): void {
  const { masks, patchVectors } = context.header.outputs;
  for (const address of addressesIn(masks)) {
    if (isGeneric(address) || isLegacy(address)) vectorVariable(context, 'Output', address, false);
  }
  for (let vector = 0; vector < patchVectors; vector++) {
    vectorVariable(context, 'Output', PatchAttribute.Generic + 16 * vector, true);
  }
}
