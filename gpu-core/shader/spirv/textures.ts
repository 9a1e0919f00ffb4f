// Sampling, gathering, fetching and measuring. A texture is declared as the view that will be bound, and an
// instruction that does not fit that view gives zeros, as it does on the console.
import type { SampleGrid, TextureShape } from '../interface';
import type { Statement, StatementOf, TextureAccess } from '../ir/statement';
import { constantWord, f32, TRUE, u32, type Value } from '../ir/value';
import { Dim, ImageOperand } from './constants';
import { descriptor, entry, type Context } from './context';
import type { Id } from './module';
import { SCALARS, VIEWS, type View } from './views';

const SAMPLED = 1;

interface Texture extends TextureShape, View {
  /** With its sampler, unless it is a buffer. */
  readonly sampled: Id;
  readonly image: Id;
}

type Operands = Partial<Record<keyof typeof ImageOperand, Id[]>>;

function loadTexture(context: Context, index: number): Texture | undefined {
  const { module, code, state, resources } = context;
  const shape = state.textures?.[index];
  if (!shape) return undefined;
  const { binding, compares } = entry(resources.textures, index);
  const view = VIEWS[shape.type];
  if (view.dim === '1D') module.require('Sampled1D');
  if (view.dim === 'BUFFER') module.require('SampledBuffer');
  if (shape.type === 'cubeArray') module.require('SampledCubeArray');
  const multisampled = view.dim === '2D' && shape.multisampled === true;
  const flags = [compares && view.dim !== 'BUFFER', view.arrayed, multisampled].map(Number);
  const imageType = module.type('TypeImage', module.scalar(SCALARS[shape.kind]), Dim[view.dim], ...flags, SAMPLED, 0);
  const type = view.dim === 'BUFFER' ? imageType : module.type('TypeSampledImage', imageType);
  const sampled = code.op(
    'Load',
    type,
    module.once(`texture ${index}`, () => descriptor(context, 'UniformConstant', type, binding)),
  );
  return {
    ...shape,
    ...view,
    multisampled,
    sampled,
    image: type === imageType ? sampled : code.op('Image', imageType, sampled),
  };
}

const hasLevels = ({ dim, multisampled }: Texture): boolean => dim !== 'BUFFER' && !multisampled;

function sizeOf({ module, code }: Context, texture: Texture, lod: Value): Value[] {
  module.require('ImageQuery');
  const count = texture.extents + Number(texture.arrayed);
  const type = module.vector('u32', count);
  const size = hasLevels(texture)
    ? code.op('ImageQuerySizeLod', type, texture.image, code.id(lod))
    : code.op('ImageQuerySize', type, texture.image);
  return code.components('u32', count, size);
}

function encode(operands: Operands): number[] {
  const present = (Object.keys(ImageOperand) as (keyof Operands)[]).filter((name) => operands[name]);
  const mask = present.reduce((bits, name) => bits | ImageOperand[name], 0);
  return mask ? [mask, ...present.flatMap((name) => operands[name] ?? [])] : [];
}

function fits(access: TextureAccess, { dim, kind }: Texture): boolean {
  if (access.kind === 'fetch') return dim !== 'CUBE' && access.dimension === (dim === 'BUFFER' ? '1D' : dim);
  if (access.kind === 'gather' && dim !== '2D' && dim !== 'CUBE') return false;
  return access.dimension === dim && !(access.reference && (dim === '3D' || kind !== 'float'));
}

/** Where a pixel's sample is, in the larger image. */
function texelOfSample(grid: SampleGrid, [x = u32(0), y = u32(0)]: Value[], sample: Value): Value[] {
  const table = grid.cells.reduceRight((higher, cell) => higher * 16 + cell, 0);
  const cell = u32(table).extract(sample.and(grid.cells.length - 1).mul(4), 4);
  return [x.mul(grid.x).add(cell.and(grid.x - 1)), y.mul(grid.y).add(cell.shiftRight(Math.log2(grid.x)))];
}

function fetch({ module, code }: Context, access: TextureAccess, texture: Texture): Value[] {
  const pixel = access.coordinates.map((coordinate, axis) => coordinate.add(access.offset?.[axis] ?? 0));
  const coordinates = texture.sampleGrid ? texelOfSample(texture.sampleGrid, pixel, access.sample ?? u32(0)) : pixel;
  if (texture.arrayed) coordinates.push(access.layer ?? u32(0));
  const operands: Operands = {};
  if (texture.multisampled) operands.Sample = [code.id(access.sample ?? 0)];
  if (hasLevels(texture)) operands.Lod = [code.id(access.lod ?? 0)];
  const type = SCALARS[texture.kind];
  return code.components(
    type,
    4,
    code.op('ImageFetch', module.vector(type, 4), texture.image, code.vector('u32', coordinates), ...encode(operands)),
  );
}

/** Divides each of some lengths in texels by the texture's extent along its axis. */
function normalizer(context: Context, texture: Texture, lod: Value): (texels: Value, axis: number) => Value {
  const size = sizeOf(context, texture, lod);
  return (texels, axis) => texels.apply('FDiv', (size[axis] ?? u32(1)).yield('f32', 'ConvertUToF'));
}

/** Vulkan takes an offset that is not a constant only in a gather. Elsewhere it moves the coordinates. */
function place(
  context: Context,
  access: TextureAccess,
  texture: Texture,
): { coordinates: Value[]; operands: Operands } {
  const { module, code } = context;
  const coordinates = texture.unnormalized
    ? access.coordinates.map(normalizer(context, texture, u32(0)))
    : [...access.coordinates];
  const { offset, lod } = access;
  if (!offset || texture.dim === 'CUBE') return { coordinates, operands: {} };
  const known = offset.flatMap((part) => part.known ?? []);
  if (access.kind === 'gather') {
    module.require('ImageGatherExtended');
    return { coordinates, operands: { Offset: [code.vector('s32', offset)] } };
  }
  if (known.length === offset.length)
    return { coordinates, operands: { ConstOffset: [module.constantVector('s32', known)] } };
  const normalize = normalizer(
    context,
    texture,
    lod ? lod.max(0).apply('RoundEven').yield('u32', 'ConvertFToU') : u32(0),
  );
  const moves = offset.map((part, axis) => normalize(part.yield('f32', 'ConvertSToF'), axis));
  return { coordinates: coordinates.map((coordinate, axis) => coordinate.add(moves[axis] ?? 0)), operands: {} };
}

/** Outside a fragment program the derivatives are zero, which gives the first level whatever the bias. */
function detail(context: Context, { gradients, lod, bias }: TextureAccess, texture: Texture): Operands {
  const { code, stage } = context;
  if (gradients) {
    const scale = texture.unnormalized ? normalizer(context, texture, u32(0)) : (length: Value): Value => length;
    return {
      Grad: ([0, 1] as const).map((along) =>
        code.vector(
          'f32',
          gradients.map((pair, axis) => scale(pair[along], axis)),
        ),
      ),
    };
  }
  if (lod || stage !== 'fragment') return { Lod: [code.id(lod ?? f32(0))] };
  return bias ? { Bias: [code.id(bias)] } : {};
}

function filter(context: Context, access: TextureAccess, texture: Texture): Value[] {
  const { module, code } = context;
  const { coordinates, operands } = place(context, access, texture);
  if (access.kind === 'levelOfDetail') {
    module.require('ImageQuery');
    const levels = code.op('ImageQueryLod', module.vector('f32', 2), texture.sampled, code.vector('f32', coordinates));
    return code.components('f32', 2, levels).reverse();
  }
  if (texture.arrayed) coordinates.push(access.layer?.yield('f32', 'ConvertUToF') ?? f32(0));
  const type = SCALARS[texture.kind];
  const [texel, where] = [module.vector(type, 4), [texture.sampled, code.vector('f32', coordinates)]];
  const { reference } = access;
  if (access.kind === 'gather') {
    const selector = code.id(reference ?? access.component ?? 0);
    return code.components(
      type,
      4,
      code.op(reference ? 'ImageDrefGather' : 'ImageGather', texel, ...where, selector, ...encode(operands)),
    );
  }
  const all = { ...operands, ...detail(context, access, texture) };
  const lod = all.Lod || all.Grad ? 'ExplicitLod' : 'ImplicitLod';
  if (!reference) return code.components(type, 4, code.op(`ImageSample${lod}`, texel, ...where, ...encode(all)));
  const passed = code.value(
    'f32',
    code.op(`ImageSampleDref${lod}`, module.scalar('f32'), ...where, code.id(reference), ...encode(all)),
  );
  return [passed, passed, passed, f32(1)];
}

/** Runs an access on the texture that the statement's handle names, which may be one of several. */
function withTexture(
  context: Context,
  statement: Statement & { handle: Value; results: readonly Value[] },
  access: (texture: Texture) => Value[],
): Value[] {
  const { code, resources } = context;
  const indices = context.indices.get(statement) ?? [];
  const run = (index: number): Value[] => {
    const texture = loadTexture(context, index);
    return texture ? access(texture) : [];
  };
  if (indices.length === 1) return indices.flatMap(run);
  const results = statement.results.map(() => code.variable('u32'));
  let unclaimed = TRUE;
  for (const index of indices) {
    const { bank, offset } = entry(entry(resources.textures, index).handle, 0);
    const claims = unclaimed.and(statement.handle.equals(constantWord(bank, offset)));
    unclaimed = unclaimed.and(claims.not());
    code.when(claims, () => run(index).forEach((value, component) => code.store(entry(results, component), value)));
  }
  return results.map((variable) => code.load(variable));
}

export function readTexture(context: Context, access: Statement & TextureAccess): Value[] {
  return withTexture(context, access, (texture) => {
    if (!fits(access, texture)) return [];
    if (access.kind === 'fetch') return fetch(context, access, texture);
    if (texture.multisampled || texture.sampleGrid) {
      throw access.origin.error('unsupported', 'filtering a multisampled texture is not implemented');
    }
    return filter(context, access, texture);
  });
}

/** A level that does not exist has no size. */
export function measure(context: Context, statement: StatementOf<'measure'>): Value[] {
  const { module, code } = context;
  return withTexture(context, statement, (texture) => {
    const count = (name: 'ImageQueryLevels' | 'ImageQuerySamples'): Value =>
      code.value('u32', code.op(name, module.scalar('u32'), texture.image));
    const levels = hasLevels(texture) ? count('ImageQueryLevels') : u32(1);
    const exists = hasLevels(texture) ? statement.lod.less(levels) : TRUE;
    const size = sizeOf(context, texture, exists.select(statement.lod, 0));
    const { x = 1, y = 1 } = texture.sampleGrid ?? {};
    const extents = [x, y, 1].map((samples, axis) => exists.select(size[axis]?.shiftRight(Math.log2(samples)) ?? 0, 0));
    return [...extents, levels, texture.multisampled ? count('ImageQuerySamples') : u32(x * y)];
  });
}
