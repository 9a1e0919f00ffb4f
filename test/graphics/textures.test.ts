import { expect, test } from 'vitest';
import { Method as M } from '../../gpu-core/three-d/methods';
import { address, END, floats, threeD, tiledOffset, upload } from './rig';
import { GREEN, rectangle, RED, RGBA8, Scene } from './scene';

const Type = { Flat: 1, Volume: 2, Cube: 3, Array: 5 };
const [R, G, B, A, ONE] = [2, 3, 4, 5, 7];
/** Clamps to the edge, and takes the nearest texel of the nearest level. */
const NEAREST = [0o222, 0x91, 0xf00000];

function header(
  at: number,
  {
    format = 8,
    numeric = 2,
    swizzle = [R, G, B, A],
    type = Type.Flat,
    width = 1,
    height = 1,
    depth = 1,
    levels = 1,
    srgb = 0,
    blocks = 0,
    pitch = 0,
    sampleMode = 0,
  },
) {
  const [high, low] = address(at);
  return [
    swizzle.reduce((word, source, index) => word | (source << (19 + index * 3)), format | ((numeric * 0o1111) << 7)),
    low!,
    high! | ((pitch ? 2 : 3) << 21),
    pitch ? pitch / 32 : blocks | ((levels - 1) << 28),
    (width - 1) | (srgb << 22) | (type << 23),
    (height - 1) | ((depth - 1) << 16) | (1 << 31),
    0,
    ((levels - 1) << 4) | (sampleMode << 8),
  ];
}

/** The pixel that sampling at these coordinates, of which the last is the level, draws. */
function sample(scene: Scene, shader: string, words: number[], coordinates: number[], sampler = NEAREST) {
  scene.run(scene.shaders(`sample-${shader}.frag`), scene.texture(words, sampler), scene.fill(coordinates));
  return scene.pixel(1, 1);
}

const ASTC_ONE_COLOR = [0xfc, 0xfd, 255, 255, 255, 255, 255, 255, 0x33, 0x33, 0x66, 0x66, 0x99, 0x99, 255, 255];

test.each([
  ['RGBA8, swizzled', { swizzle: [B, 0, R, ONE] }, [10, 20, 30, 40], [30, 0, 10, 255]],
  ['sRGB', { srgb: 1 }, [188, 0, 255, 51], [128, 0, 255, 51]],
  ['5-6-5, with red lowest', { format: 0x15, swizzle: [R, G, B, ONE] }, [0x1f, 0], [255, 0, 0, 255]],
  ['4-4-4-4', { format: 0x12 }, [0x21, 0x43], [17, 34, 51, 68]],
  ['1-5-5-5', { format: 0x14 }, [0x1f, 0x80], [255, 0, 0, 255]],
  ['16-bit float', { format: 0x1b, numeric: 7, swizzle: [R, R, 0, ONE] }, [0x66, 0x32], [51, 51, 0, 255]],
  ['BC1', { format: 0x24, width: 4, height: 4 }, [0xe0, 0x07, 0, 0, 0, 0, 0, 0], [0, 255, 0, 255]],
  ['ASTC', { format: 0x50, width: 5, height: 4 }, ASTC_ONE_COLOR, [51, 102, 153, 255]],
  ['depth beside stencil', { format: 0x29, swizzle: [G, G, 0, ONE] }, [9, 0x33, 0x33, 0x33], [51, 51, 0, 255]],
])('a texture in %s', (_, fields, bytes, pixel) => {
  const scene = new Scene();
  expect(sample(scene, '2d', header(scene.allocate(Uint8Array.from(bytes)), fields), [0.5, 0.5, 0, 0])).toEqual(pixel);
});

test.each([
  // 32 by 32 in blocks of 4 GOBs takes 8 GOBs. The next level has blocks of 2, and then come single ones.
  ['a level', '2d', { width: 32, height: 32, levels: 4, blocks: 2 << 3 }, [0, 0, 0, 2], 10 * 512],
  // With all levels that is 12 GOBs, which is whole blocks already.
  [
    'a level of a layer',
    'array',
    { type: Type.Array, width: 32, height: 32, depth: 3, levels: 4, blocks: 2 << 3 },
    [0, 0, 2, 1],
    32 * 512,
  ],
  // With two levels it is 10, and a layer takes 12.
  [
    'a layer after padding',
    'array',
    { type: Type.Array, width: 32, height: 32, depth: 2, levels: 2, blocks: 2 << 3 },
    [0, 0, 1, 0],
    12 * 512,
  ],
  ['the face towards -y', 'cube', { type: Type.Cube }, [0, -1, 0, 0], 3 * 512],
  [
    'a slice within a block',
    '3d',
    { type: Type.Volume, width: 32, depth: 4, blocks: 1 << 6 },
    [0.51, 0, 0.9, 0],
    7 * 512,
  ],
  ['a row of a pitch image', '2d', { width: 2, height: 2, pitch: 96 }, [0.9, 0.9, 0, 0], 100],
])('%s', (_, shader, fields, coordinates, offset) => {
  const scene = new Scene();
  const at = scene.allocate(0x8000);
  scene.bytes(at + offset).set([1, 2, 3, 4]);
  expect(sample(scene, shader, header(at, fields), coordinates)).toEqual([1, 2, 3, 4]);
});

test.each([
  ['filters', [0o222, 0x62], 0, [0.5, 0.5], [100, 0, 0, 0]],
  ['repeats', [0, 0x51], 0, [1.25, 0.5], [50, 0, 0, 0]],
  ['mirrors', [0o111, 0x51], 0, [1.25, 0.5], [150, 0, 0, 0]],
  ['shows its border', [0o333, 0x51, 0, 0, ...floats(0.2, 0.4, 0.6, 0.8)], 0, [2, 2], [51, 102, 153, 204]],
  [
    'decodes the border of an sRGB texture',
    [0o333, 0x51, 188 << 24, 255 << 20, ...floats(0, 1, 0, 0.8)],
    1,
    [2, 2],
    [128, 0, 255, 204],
  ],
])('a sampler %s', (_, sampler, srgb, coordinates, pixel) => {
  const scene = new Scene();
  const words = header(scene.allocate(Uint32Array.of(50, 150)), { width: 2, srgb });
  expect(sample(scene, '2d', words, [...coordinates, 0, 0], sampler)).toEqual(pixel);
});

test('a texture follows writes by the guest between submissions, and by engines within one', () => {
  const scene = new Scene();
  const at = scene.allocate(Uint32Array.of(0xff0000ff));
  const column = (x: number) => scene.draw(rectangle(x, 0, x + 1, 1, [0, 0, 0, 0]));
  scene.run(scene.shaders('sample-2d.frag'), scene.texture(header(at, {}), NEAREST), column(0));
  scene.words(at, 1)[0] = 0xff00ff00;
  scene.run(column(1), upload(0x60, 4, 1, address(at)), upload(0x6c, 1, 0xffff0000), column(2));
  expect(scene.picture()).toBe('RGB. .... .... ....');
});

test.each([
  ['of the same shape', { width: 16, height: 4 }, 0],
  ['of which it is one level', { width: 32, height: 8, levels: 2 }, 1],
])('what was drawn to a target shows in a texture %s', (_, fields, level) => {
  const scene = new Scene();
  const at = scene.allocate(0x1000);
  scene.run(
    [
      threeD(M.ColorTargets, address(at + level * 1024), 16, 4, RGBA8, 0, 1),
      scene.fill(RED),
      scene.draw(rectangle(0, 0, 4, 1, GREEN)),
    ],
    [scene.pitchTarget(0, scene.target), scene.shaders('sample-2d.frag'), scene.texture(header(at, fields), NEAREST)],
    [scene.draw(rectangle(0, 0, 2, 1, [0.1, 0.1, 0, level])), scene.draw(rectangle(2, 0, 3, 1, [0.1, 0.9, 0, level]))],
  );
  expect(scene.picture()).toBe('GGR. .... .... ....');
});

// Direct3D puts its eight samples at (9, 5), (7, 11), (13, 9), (5, 3), (3, 13), (1, 7), (11, 15) and (15, 1) sixteenths.
test.each([
  [2, 3, [3, 3]],
  [4, 0, [6, 2]],
  [4, 4, [4, 3]],
  [5, 0, [3, 1]],
])('in multisample mode %d, the guest writes sample %d of pixel (1, 1) at %j', (sampleMode, index, [x, y]) => {
  const scene = new Scene();
  const at = scene.allocate(0x1000);
  scene.bytes(at + tiledOffset(x! * 4, y!, 64)).set([1, 2, 3, 4]);
  expect(sample(scene, 'ms', header(at, { width: 2, height: 2, sampleMode }), [1, 1, 0, index])).toEqual([1, 2, 3, 4]);
});

test('a multisampled texture shows what was drawn to it, in place of what the guest wrote', () => {
  const scene = new Scene();
  const at = scene.allocate(new Uint32Array(128).fill(0xff0000ff));
  const words = header(at, { width: 4, height: 4, sampleMode: 2 });
  expect(sample(scene, 'ms', words, [0, 0, 0, 1])).toEqual([255, 0, 0, 255]);
  scene.run(
    [threeD(M.MultisampleMode, 2), threeD(M.ColorTargets, address(at), 8, 8, RGBA8, 0, 1), scene.clear(GREEN)],
    [threeD(M.MultisampleMode, 0), scene.pitchTarget(0, scene.target)],
  );
  expect(sample(scene, 'ms', words, [0, 0, 0, 1])).toEqual([0, 255, 0, 255]);
});

test.each([{}, { pitch: 512 }])('a texel past the end of memory is all ones, in %j', (fields) => {
  const words = header(END - 512, { height: 16, ...fields });
  expect(sample(new Scene(), '2d', words, [0, 0.99, 0, 0])).toEqual([255, 255, 255, 255]);
});

test('a compute shader writes an image', () => {
  const scene = new Scene();
  const at = scene.allocate(0x1000);
  scene.run(scene.texture(header(at, { width: 4, height: 4 })), scene.dispatch('paint.comp', [4, 4], 1));
  expect([...scene.bytes(at + tiledOffset(8, 3, 16), 4)]).toEqual([2, 3, 0, 255]);
});

test('a format that is not implemented is listed', () => {
  const scene = new Scene();
  const texture = scene.texture(header(scene.allocate(16), { format: 0x22 }));
  const { unimplemented } = scene.submit(scene.shaders('sample-2d.frag'), texture, scene.fill(RED));
  expect(unimplemented).toEqual(['gpu: texture format 0x22 of type 2']);
});
