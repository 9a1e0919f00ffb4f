// Inputs and outputs of the fragment stage.
import { Attribute, componentOf, includes, isGeneric, isLegacy, vectorOf } from '../attributes';
import type { Comparison } from '../interface';
import type { StatementOf } from '../ir/statement';
import { f32, FALSE, TRUE, u32, type Value } from '../ir/value';
import { builtIn, readBuiltIn, required, type Context } from './context';
import type { Id } from './module';
import { vectorVariable, vertexAttribute } from './varyings';
import { unwritten } from './vertices';
import { SCALARS } from './views';

const FRONT_FACING = 0xffffffff;

function windowCoordinate(context: Context, component: number): Value {
  const { flipHeight } = required(context, 'fragment');
  const coordinate = readBuiltIn(context, 'FragCoord', component);
  return component === 1 && flipHeight !== undefined ? f32(flipHeight).sub(coordinate) : coordinate;
}

function fromRasterizer(context: Context, address: number): Value | undefined {
  const { module } = context;
  if (vectorOf(address) === vectorOf(Attribute.Position)) return windowCoordinate(context, componentOf(address));
  switch (address) {
    case Attribute.FrontFacing:
      return readBuiltIn(context, 'FrontFacing').select(FRONT_FACING, 0);
    case Attribute.PointSpriteS:
    case Attribute.PointSpriteT:
      return readBuiltIn(context, 'PointCoord', componentOf(address));
    case Attribute.PrimitiveId:
      module.require('Geometry');
      return readBuiltIn(context, 'PrimitiveId');
    case Attribute.Layer:
      module.require('Geometry');
      return readBuiltIn(context, 'Layer');
    case Attribute.ViewportIndex:
      module.require('MultiViewport');
      return readBuiltIn(context, 'ViewportIndex');
    default:
      return undefined;
  }
}

/** The first component that is read decides how its whole vector is interpolated. */
function interpolatedVariable(context: Context, { address, flat }: StatementOf<'interpolate'>): Id {
  const { module, header } = context;
  return module.once(`interpolated ${vectorOf(address)}`, () => {
    const variable = vectorVariable(context, 'Input', address, false);
    const interpolation = flat ? 'flat' : header.interpolations.get(address);
    if (interpolation === 'flat') module.decorate(variable, 'Flat');
    if (interpolation === 'linear') module.decorate(variable, 'NoPerspective');
    return variable;
  });
}

export function interpolate(context: Context, statement: StatementOf<'interpolate'>): Value {
  const { module, code } = context;
  const { address, at, flat } = statement;
  const rasterized = fromRasterizer(context, address);
  if (rasterized) return rasterized;
  if ((isGeneric(address) || isLegacy(address)) && includes(required(context, 'previous').masks, address)) {
    const variable = interpolatedVariable(context, statement);
    if (at && !flat) {
      module.require('InterpolationFunction');
      const type = module.vector('f32', 4);
      const vector =
        at === 'centroid'
          ? code.extended('InterpolateAtCentroid', type, variable)
          : code.extended('InterpolateAtOffset', type, variable, code.vector('f32', at));
      return code.value('f32', code.op('CompositeExtract', module.scalar('f32'), vector, componentOf(address)));
    }
  }
  const pointer = vertexAttribute(context, 'Input', address);
  return pointer ? code.load(pointer) : unwritten(address);
}

function passes(comparison: Comparison, alpha: Value, reference: number): Value {
  const [less, equal, greater] = [alpha.less(reference), alpha.equals(reference), alpha.greater(reference)];
  const outcomes = {
    never: FALSE,
    less,
    equal,
    lessOrEqual: less.or(equal),
    greater,
    notEqual: equal.not(),
    greaterOrEqual: greater.or(equal),
    always: TRUE,
  };
  return outcomes[comparison];
}

export function outputFragment(context: Context, { colors, depth, sampleMask }: StatementOf<'outputFragment'>): void {
  const { module, code } = context;
  const { colorTargets, dualSource, alphaTest, clampsDepth } = required(context, 'fragment');
  const alpha = colors[0]?.[3]?.as('f32');
  if (alphaTest && alpha && (colorTargets[0] ?? 'float') === 'float') {
    code.killWhen(passes(alphaTest.comparison, alpha, alphaTest.reference).not());
  }
  const kinds = dualSource ? [colorTargets[0], colorTargets[0]] : colorTargets;
  colors.forEach((color, target) => {
    const kind = kinds[target];
    if (!color || !kind) return;
    const variable = module.once(`color ${target}`, () => {
      const id = module.variable('Output', module.vector(SCALARS[kind], 4));
      module.decorate(id, 'Location', dualSource ? 0 : target);
      if (dualSource) module.decorate(id, 'Index', target);
      return id;
    });
    code.do('Store', variable, code.vector(SCALARS[kind], color));
  });
  const final = clampsDepth ? (depth?.as('f32') ?? readBuiltIn(context, 'FragCoord', 2)).max(0).min(1) : depth;
  if (final) code.store(builtIn(context, 'Output', 'FragDepth'), final);
  if (sampleMask) code.store(builtIn(context, 'Output', 'SampleMask', [u32(0)]), sampleMask);
}
