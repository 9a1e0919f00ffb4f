// Textures and images. An instruction with no `handle` field takes its handle from a register.
import { row, type Fields } from '../encoding';
import { ACCESS_SIZES, ATOMIC_OPERATIONS, ATOMIC_TYPES, DIMENSIONS, IMAGE_DIMENSIONS, LOD_MODES } from '../modifiers';

const BOUND: Fields = { handle: [36, 13] };
const TEXTURE: Fields = { array: 28, dimension: [29, 2, DIMENSIONS], mask: [31, 4] };
/** p is set if the texels are not resident. */
const SPARSE: Fields = { ...TEXTURE, p: [51, 3] };
const FETCH: Fields = { ...SPARSE, aoffi: 35, ms: 50, clamp: 54, lod: [55, 1, ['LZ', 'LL']] };
const GRADIENT: Fields = { ...SPARSE, aoffi: 35, clamp: 50 };
const QUERY: Fields = { mode: [22, 6], mask: [31, 4] };
const SHORT: Fields = { ...BOUND, d2: [28, 8], mask: [50, 3], mode: [53, 4], f32: 59 };
const IMAGE: Fields = { dimension: [33, 3, IMAGE_DIMENSIONS] };
const FORMATTED: Fields = { ...IMAGE, mask: [20, 4] };
const RAW: Fields = { ...IMAGE, size: [20, 3, ACCESS_SIZES], bytes: 23 };
const IMAGE_ATOMIC: Fields = { ...IMAGE, operation: [29, 4, ATOMIC_OPERATIONS] };

// prettier-ignore
export const TEXTURES = [
  row('TEX', 0xf800, 0xc000, 'p d a b handle mask',
    { ...BOUND, ...SPARSE, dc: 50, aoffi: 54, lod: [55, 3, LOD_MODES], clamp: 58 }),
  row('TEX', 0xffc0, 0xde80, 'p d a b mask', { ...SPARSE, dc: 50, aoffi: 36, lod: [37, 3, LOD_MODES], clamp: 40 }),
  row('TLD', 0xff00, 0xdc00, 'p d a b handle mask', { ...BOUND, ...FETCH }),
  row('TLD', 0xff00, 0xdd00, 'p d a b mask', FETCH),
  row('TLD4', 0xfc00, 0xc800, 'p d a b handle mask',
    { ...BOUND, ...SPARSE, dc: 50, aoffi: 54, ptp: 55, component: [56, 2] }),
  row('TLD4', 0xffc0, 0xdec0, 'p d a b mask', { ...SPARSE, dc: 50, aoffi: 36, ptp: 37, component: [38, 2] }),
  row('TXD', 0xffc0, 0xde00, 'p d a b handle mask', { ...BOUND, ...GRADIENT }),
  row('TXD', 0xffc0, 0xde40, 'p d a b mask', GRADIENT),
  row('TMML', 0xfff8, 0xdf58, 'd a handle mask', { ...BOUND, ...TEXTURE }),
  row('TMML', 0xfff8, 0xdf60, 'd a b mask', TEXTURE),
  row('TXQ', 0xfff8, 0xdf48, 'd a mode handle mask', { ...BOUND, ...QUERY }),
  row('TXQ', 0xfff8, 0xdf50, 'd a mode mask', QUERY),
  row('TXA', 0xfff8, 0xdf40),
  row('TEXS', 0xf600, 0xd000, 'd2 d a b handle mode mask', SHORT),
  row('TLDS', 0xf600, 0xd200, 'd2 d a b handle mode mask', SHORT),
  row('TLD4S', 0xff40, 0xdf00, 'd2 d a b handle', { ...BOUND, d2: [28, 8], dc: 50, aoffi: 51, component: [52, 2], f16: 55 }),

  row('SULD.P', 0xfff8, 0xeb00, 'd a c mask', FORMATTED),
  row('SULD.P', 0xfff8, 0xeb08, 'd a handle mask', { ...BOUND, ...FORMATTED }),
  row('SULD.D', 0xfff8, 0xeb10, 'd a c', RAW),
  row('SULD.D', 0xfff8, 0xeb18, 'd a handle', { ...BOUND, ...RAW }),
  row('SUST.P', 0xfff8, 0xeb20, 'a d c mask', FORMATTED),
  row('SUST.P', 0xfff8, 0xeb28, 'a d handle mask', { ...BOUND, ...FORMATTED }),
  row('SUST.D', 0xfff8, 0xeb30, 'a d c', RAW),
  row('SUST.D', 0xfff8, 0xeb38, 'a d handle', { ...BOUND, ...RAW }),
  row('SURED', 0xffe0, 0xeb40),
  row('SUATOM', 0xffc0, 0xea00, 'd a b handle', { ...BOUND, ...IMAGE_ATOMIC, type: [51, 3, ATOMIC_TYPES] }),
  row('SUATOM', 0xffc0, 0xea40, 'd a b c', { ...IMAGE_ATOMIC, type: [36, 3, ATOMIC_TYPES] }),
  row('SUATOM.CAS', 0xffc0, 0xea80, 'd a b handle', { ...BOUND, ...IMAGE_ATOMIC, type: [51, 3, ATOMIC_TYPES] }),
  row('SUATOM.CAS', 0xffc0, 0xeac0, 'd a b c', { ...IMAGE_ATOMIC, type: [36, 3, ATOMIC_TYPES] }),
  // uam marks a bound handle as SULD does, which leaves no room for a type.
  row('SUATOM', 0xffe8, 0xea68, 'd a b handle', { ...BOUND, ...IMAGE_ATOMIC }),
  row('SUATOM.CAS', 0xffe8, 0xeac8, 'd a b handle', { ...BOUND, ...IMAGE_ATOMIC }),
].flat();
