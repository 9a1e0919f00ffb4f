// Storage images. An access with the wrong number of coordinates for its image reads zeros and writes nothing.
import type { StatementOf } from '../ir/statement';
import { u32, type Value } from '../ir/value';
import { Dim, IMAGE_FORMATS } from './constants';
import { descriptor, entry, type Context } from './context';
import { atomically } from './memory';
import type { Id, Scalar } from './module';
import { SCALARS, VIEWS } from './views';

const STORAGE = 2;
const RAW_FORMATS: Readonly<Record<number, string>> = {
  1: 'r8ui',
  2: 'r16ui',
  4: 'r32ui',
  8: 'rg32ui',
  16: 'rgba32ui',
};

interface Texel {
  readonly variable: Id;
  readonly type: Id;
  readonly scalar: Scalar;
  readonly coordinates: Id;
}

function locate(context: Context, access: StatementOf<'imageLoad' | 'imageStore' | 'imageAtomic'>): Texel | undefined {
  const { module, code, state, resources } = context;
  const [index = -1] = context.indices.get(access) ?? [];
  const shape = state.images?.[index];
  if (!shape) return undefined;
  if (shape.multisampled) throw access.origin.error('unsupported', 'multisampled storage images are not implemented');
  const { dim, arrayed, extents } = VIEWS[shape.type.startsWith('cube') ? '2dArray' : shape.type];
  // One layer of an array, or a slice of a volume, is written as a 2D image.
  if (access.dimensions !== extents && !(access.dimensions === 2 && dim === '3D')) return undefined;

  const { binding, rawBytes, read, written } = entry(resources.images, index);
  const scalar = rawBytes ? 'u32' : SCALARS[shape.kind];
  const format = Math.max(IMAGE_FORMATS.indexOf(rawBytes ? RAW_FORMATS[rawBytes] : shape.format), 0);
  const type = module.type('TypeImage', module.scalar(scalar), Dim[dim], 0, Number(arrayed), 0, STORAGE, format);
  const variable = module.once(`image ${index}`, () => {
    const id = descriptor(context, 'UniformConstant', type, binding);
    module.decorate(id, !written ? 'NonWritable' : !read ? 'NonReadable' : 'Coherent');
    if (written) module.requireStores();
    if (format) module.require('StorageImageExtendedFormats');
    if (!format && read) module.require('StorageImageReadWithoutFormat');
    if (!format && written) module.require('StorageImageWriteWithoutFormat');
    if (dim === '1D') module.require('Image1D');
    if (dim === 'BUFFER') module.require('ImageBuffer');
    return id;
  });
  const layered = arrayed || access.dimensions < extents;
  const coordinates = code.vector(
    'u32',
    layered ? [...access.coordinates, access.layer ?? u32(0)] : access.coordinates,
  );
  return { variable, type, scalar, coordinates };
}

export function imageLoad(context: Context, statement: StatementOf<'imageLoad'>): Value[] {
  const { module, code } = context;
  const texel = locate(context, statement);
  if (!texel) return [];
  const image = code.op('Load', texel.type, texel.variable);
  return code.components(
    texel.scalar,
    4,
    code.op('ImageRead', module.vector(texel.scalar, 4), image, texel.coordinates),
  );
}

export function imageStore(context: Context, statement: StatementOf<'imageStore'>): void {
  const { code } = context;
  const texel = locate(context, statement);
  if (!texel) return;
  code.do(
    'ImageWrite',
    code.op('Load', texel.type, texel.variable),
    texel.coordinates,
    code.vector(texel.scalar, statement.texel),
  );
}

export function imageAtomic(context: Context, statement: StatementOf<'imageAtomic'>): Value {
  const { module, code } = context;
  const texel = locate(context, statement);
  if (!texel) return u32(0);
  const id = code.op(
    'ImageTexelPointer',
    module.pointer('Image', module.scalar('u32')),
    texel.variable,
    texel.coordinates,
    code.id(0),
  );
  return atomically(code, { id, type: 'u32' }, statement);
}
