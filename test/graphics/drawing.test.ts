import { describe, expect, test } from 'vitest';
import { GpuFaultKind } from '#proto/gpu';
import { Method as M } from '../../gpu-core/three-d/methods';
import { address, copy, floats, threeD, tiledOffset, twoD } from './rig';
import { BLUE, GREEN, Primitive, rectangle, RED, RGBA8, Scene, WHITE, type Vertex } from './scene';

const red = (...points: [number, number][]): Vertex[] => points.map(([x, y]) => [x, y, 0, ...RED]);
const [S8_Z24, Z32] = [0x14, 0x0a];

describe('clears', () => {
  test('keep to the scissor and to the channels that they name', () => {
    const scene = new Scene();
    const scissor = [threeD(M.ClearControl, 0x100), threeD(M.Scissors, 1, 0x30001, 0x20000)];
    scene.run(scene.clear(RED), scissor, scene.clear(WHITE, 0b0110));
    expect(scene.picture()).toBe('RWWR RWWR RRRR RRRR');
  });

  test.each([
    ['B5G6R5', 0xe8, floats(1, 0.5, 0, 1), [0xe0, 0xfb]],
    ['R16, halfway down', 0xee, floats(0.5, 0, 0, 0), [0xff, 0x7f]],
    ['RGBX8, with a zero', 0xf9, floats(1, 0, 1, 1), [255, 0, 255, 0]],
    ['sRGB', 0xd6, floats(0.25, 0, 1, 0.25), [137, 0, 255, 64]],
    ['signed integers, saturated', 0xd8, [-500, 500, 3, -1], [0x80, 0x7f, 3, 0xff]],
  ])('in %s', (_, format, color, bytes) => {
    const scene = new Scene();
    scene.run(scene.pitchTarget(0, scene.target, format), threeD(M.ClearColor, color), threeD(M.Clear, 0x3c));
    expect([...scene.bytes(scene.target, bytes.length)]).toEqual(bytes);
  });

  test('reach one layer of a block-linear target', () => {
    const scene = new Scene();
    const at = scene.allocate(0x1000);
    scene.run(
      threeD(M.ColorTargets, address(at), 16, 4, RGBA8, 0, 2, 0x100),
      threeD(M.ClearColor, floats(...RED)),
      threeD(M.Clear, 0x43c),
    );
    const reds = [0, 0x400].map((layer) => [12, 16].map((x) => scene.bytes(at)[layer + tiledOffset(x, 3, 64)]));
    expect(reds).toEqual([
      [0, 0],
      [255, 0],
    ]);
  });
});

describe('primitives', () => {
  test.each([
    ['a strip', Primitive.Strip, red([0, 0], [2, 0], [0, 3], [2, 3]), 'RR.. RR.. RR.. ....'],
    ['a fan', Primitive.Fan, red([1, 1], [3, 1], [3, 3], [1, 3]), '.... .RR. .RR. ....'],
    [
      'quads',
      Primitive.Quads,
      red([0, 0], [1, 0], [1, 1], [0, 1], [2, 2], [4, 2], [4, 4], [2, 4]),
      'R... .... ..RR ..RR',
    ],
    ['a quad strip', Primitive.QuadStrip, red([0, 0], [0, 1], [2, 0], [2, 1], [3, 0], [3, 1]), 'RRR. .... .... ....'],
    ['a polygon', Primitive.Polygon, red([0, 2], [2, 2], [4, 2], [4, 4], [0, 4]), '.... .... RRRR RRRR'],
    [
      'a line loop',
      Primitive.LineLoop,
      red([0.5, 0.5], [3.5, 0.5], [3.5, 3.5], [0.5, 3.5]),
      /^.RR. R\.\.R R\.\.R .RR.$/,
    ],
    ['points', Primitive.Points, red([0.5, 1.5], [3.5, 2.5]), '.... R... ...R ....'],
  ])('%s', (_, primitive, vertices, picture) => {
    const scene = new Scene();
    scene.run(scene.draw(vertices, primitive));
    expect(scene.picture()).toMatch(picture);
  });

  test.each([
    [0, 'RRRR RRRR RRRR RRRR'],
    [1, 'WWWW WWWW WWWW WWWW'],
  ])('a flat quad has one colour (last vertex: %d)', (isLast, picture) => {
    const scene = new Scene();
    const corners: Vertex[] = [
      [0, 0, 0, ...RED],
      [4, 0, 0, ...GREEN],
      [4, 4, 0, ...BLUE],
      [0, 4, 0, ...WHITE],
    ];
    scene.run(scene.shaders('flat.frag'), threeD(M.LastVertexProvokes, isLast), scene.draw(corners, Primitive.Quads));
    expect(scene.picture()).toBe(picture);
  });

  test.each([Uint8Array, Uint16Array, Uint32Array])(
    'indices in a %o restart, and count from the base vertex',
    (type) => {
      const scene = new Scene();
      const indices = scene.allocate(type.from([99, 0, 1, 2, 3, 77, 4, 5, 6, 7]));
      scene.run(
        scene.vertices([...red([9, 9]), ...rectangle(0, 0, 1, 2, RED), ...rectangle(3, 2, 4, 4, GREEN)]),
        threeD(M.RestartEnable, 1, 77),
        threeD(M.BaseVertex, 1),
        threeD(M.IndexAddress, address(indices)),
        threeD(M.Begin, Primitive.Strip),
        threeD(M.IndexSizeLog2, Math.log2(type.BYTES_PER_ELEMENT), 1, 9),
        threeD(M.End, 0),
      );
      expect(scene.picture()).toBe('R... R... ...G ...G');
    },
  );

  test('indices may be in the pushbuffer', () => {
    const scene = new Scene();
    const indices = [threeD.repeating(M.InlineIndex, 1, 2), threeD(M.InlineIndicesOf16, 0x40003)];
    scene.run(
      scene.vertices([...red([4, 4]), ...rectangle(0, 0, 2, 1, BLUE)]),
      threeD(M.Begin, Primitive.Strip),
      indices,
      threeD(M.End, 0),
    );
    expect(scene.picture()).toBe('BB.. .... .... ....');
  });

  test('instances step through their attributes from the base instance, by the divisor', () => {
    const scene = new Scene();
    const colors = scene.allocate(Uint32Array.of(0, 0xff00ff00, 0xffff0000));
    const instance = (index: number) => [
      threeD(M.Begin, Primitive.Strip | (index && 1 << 26)),
      threeD(M.FirstVertex, 0, 4),
      threeD(M.End, 0),
    ];
    scene.run(
      scene.shaders('instanced.vert'),
      scene.vertices(rectangle(0, 0, 1, 1, RED)),
      scene.vertexBuffer(1, colors, 4),
      threeD(M.Attributes + 1, 1 | (0xa << 21) | (2 << 27)),
      [threeD(M.PerInstance + 1, 1), threeD(M.VertexBuffers + 7, 2), threeD(M.BaseInstance, 1)],
      [0, 1, 2].map(instance),
    );
    expect(scene.picture()).toBe('GGB. .... .... ....');
  });

  test.each([
    [3, 20],
    [0, 17],
    [3000, 4000],
  ])('floats may lie at offset %d in vertices of %d bytes', (offset, stride) => {
    const scene = new Scene();
    const colors = scene.allocate(0x4000);
    [RED, GREEN, BLUE].forEach((color, index) =>
      scene.bytes(colors + index * stride + offset).set(new Uint8Array(Float32Array.from(color).buffer)),
    );
    scene.run(
      scene.vertices([0.5, 1.5, 2.5].map((x) => [x, 0.5, 0, ...WHITE])),
      scene.vertexBuffer(1, colors, stride, 0x4000),
      threeD(M.Attributes + 1, 1 | (offset << 7) | (1 << 21) | (7 << 27)),
      [threeD(M.Begin, Primitive.Points), threeD(M.FirstVertex, 0, 3), threeD(M.End, 0)],
    );
    expect(scene.picture()).toBe('RGB. .... .... ....');
  });

  test("an indirect draw is a macro whose parameters lie in the guest's own buffer", () => {
    const scene = new Scene();
    const [SET_METHOD, SEND, SET_METHOD_AND_SEND_PARAMETER, EXIT] = [0x21, 0x41, 0x61, 0x80];
    const code = [
      [SET_METHOD | (M.Begin << 14), SEND | (1 << 11)],
      [M.FirstVertex, M.VertexCount].map((method) => SET_METHOD_AND_SEND_PARAMETER | (method << 14)),
      [SET_METHOD | EXIT | (M.End << 14), SEND],
    ];
    const vertices = scene.vertices([...rectangle(0, 0, 4, 4, RED), ...rectangle(1, 1, 3, 2, GREEN)]);
    const [header, primitive] = threeD.once(M.Macros, Primitive.Strip, 0, 0);
    const call = scene.entryOf(vertices, threeD.once(M.MacroCodePosition, 0, code), header!, primitive!);
    scene.submitEntries(call, scene.entry(scene.allocate(Uint32Array.of(4, 4)), 2));
    expect(scene.picture()).toBe('.... .GG. .... ....');
  });

  const [ISOLINES, TRIANGLES, QUADS, AS_LINES, AS_TRIANGLES] = [0, 1, 2, 0x100, 0x200];
  test.each([
    // An inner level of 1 counts as 2 unless all levels are 1, which gives the point in the middle.
    ['quads as points, in two across', QUADS, [0.5, 1.5], [1, 2], '.... GGG. .G.. GGG.'],
    ['quads as points, in two down', QUADS, [0.5, 1.5], [2, 1], '.... G.G. GGG. G.G.'],
    ['quads', QUADS | AS_TRIANGLES, [1, 2], [3, 5], '.... .... .GG. .GG.'],
    ['triangles', TRIANGLES | AS_TRIANGLES, [0.25, 0], [3, 3], 'GG.. G... .... ....'],
    ['two isolines', ISOLINES | AS_LINES, [0.9, 0.5], [2, 2], '.GG. .GG. .... ....'],
    ['a level of zero', QUADS | AS_TRIANGLES, [1, 2], [0, 1], '.... .... .... ....'],
  ])('tessellation of %s', (_, mode, [x, y], [down, across], picture) => {
    const scene = new Scene();
    const patch: Vertex[] = [
      [x!, y!, 0, down!, across!, 0, 0],
      [0, 0, 0, ...GREEN],
    ];
    const state = [
      scene.shaders('levels.tesc', 'patch.tese'),
      threeD(M.TessellationMode, mode),
      threeD(M.PatchSize, 2),
    ];
    scene.run(state, scene.draw(patch, Primitive.Patches));
    expect(scene.picture()).toBe(picture);
  });

  test('a geometry shader makes its own', () => {
    const scene = new Scene();
    scene.run(scene.shaders('square.geom'), scene.draw([[1, 2, 0, ...GREEN]], Primitive.Points));
    expect(scene.picture()).toBe('.... .... .GG. .GG.');
  });
});

describe('fixed functions', () => {
  test('culling goes by the winding on the screen', () => {
    const scene = new Scene();
    const [clockwise, mirrored] = [rectangle(0, 0, 2, 1, RED), rectangle(4, 0, 2, 1, GREEN)];
    scene.run(threeD(M.CullEnable, 1, 0x900, 0x405), scene.draw(clockwise), scene.draw(mirrored));
    expect(scene.picture()).toBe('RR.. .... .... ....');
  });

  test.each([
    [0.25, 0.25],
    [-0.5, 0],
  ])('in a range of -1 to 1, a depth of %d is stored as %d', (z, stored) => {
    const scene = new Scene();
    const [depth, out] = [scene.allocate(0x1000), scene.allocate(4)];
    scene.run(
      [scene.depthTarget(depth, Z32), threeD(M.ClearDepth, floats(1)), threeD(M.Clear, 1)],
      [threeD(M.DepthTest, 1), threeD(M.DepthWrite, 1), threeD(M.ClipControl, 1), threeD(M.DepthFromZero, 0)],
      scene.fill(RED, z),
      [copy(0x100, address(depth), address(out), 0, 0, 4), copy(0xc0, 0x182)],
    );
    expect([...scene.words(out, 1)]).toEqual(floats(stored));
  });

  test('a triangle may fill its bounding rectangle, with its attributes carried on', () => {
    const scene = new Scene();
    const corners: Vertex[] = [
      [1, 1, 0, 0, 0, 0, 1],
      [3, 1, 0, 0.8, 0, 0, 1],
      [1, 3, 0, 0, 0.8, 0, 1],
    ];
    scene.run(threeD(M.FillRectangle, 2), scene.draw(corners, Primitive.Triangles));
    expect([scene.picture(), scene.pixel(2, 2)]).toEqual(['.... .??. .??. ....', [153, 153, 0, 255]]);
  });

  test('with the origin at the lower left, the picture and the scissor turn over', () => {
    const scene = new Scene();
    scene.run(
      threeD(M.WindowOrigin, 1),
      threeD(M.Scissors, 1, 0x40000, 0x40001),
      scene.draw(rectangle(0, 0, 1, 2, RED)),
    );
    expect(scene.picture()).toBe('.... .... R... ....');
  });

  test.each([
    ['Direct3D', [1, 5, 6, 3, 2, 0, 2]],
    ['OpenGL', [0x8006, 0x4302, 0x4303, 0x800b, 0x4001, 0, 0x4001]],
  ])('blending, with the values of %s', (_, blend) => {
    const scene = new Scene();
    scene.run(
      scene.clear([0, 0.4, 1, 1]),
      threeD(M.SharedBlend, blend),
      threeD(M.BlendEnables, 1),
      scene.fill([1, 0.4, 0, 0.2]),
    );
    expect(scene.pixel(1, 1)).toEqual([51, 102, 204, 204]);
  });

  test('two targets, each with its write mask', () => {
    const scene = new Scene();
    const second = scene.allocate(0x1000);
    scene.run(
      [scene.pitchTarget(1, second), threeD(M.TargetSelection, 0o10 * 16 + 2), threeD(M.WriteMasks + 1, 0x0101)],
      scene.shaders('two-targets.frag'),
      scene.fill([0.2, 0.4, 0.6, 0.8]),
    );
    expect([scene.pixel(0, 0), scene.pixel(0, 0, second)]).toEqual([
      [51, 102, 153, 204],
      [204, 0, 102, 0],
    ]);
  });

  test('depth outlives its submission, and the copy engine can read it', () => {
    const scene = new Scene();
    const [depth, out] = [scene.allocate(0x1000), scene.allocate(4)];
    const clear = [threeD(M.ClearDepth, floats(1)), threeD(M.ClearStencil, 0x5a), threeD(M.Clear, 3)];
    const test = [threeD(M.DepthTest, 1), threeD(M.DepthWrite, 1), threeD(M.DepthCompare, 2)];
    scene.run(scene.depthTarget(depth, S8_Z24), clear, test, scene.draw(rectangle(0, 0, 2, 4, RED, 0.25)));
    scene.run(
      scene.draw(rectangle(0, 0, 4, 2, GREEN, 0.5)),
      copy(0x100, address(depth), address(out), 0, 0, 4),
      copy(0xc0, 0x182),
    );
    expect(scene.picture()).toBe('RRGG RRGG RR.. RR..');
    expect(scene.words(out, 1)[0]).toBe(0x4000005a);
  });

  test('the stencil takes masked clears, and decides where to draw', () => {
    const scene = new Scene();
    const stencil = (pass: number, compare: number, reference: number) =>
      threeD(M.StencilTest, 1, 1, 1, pass, compare, reference, 0xff, 0xff);
    scene.run(
      [scene.depthTarget(scene.allocate(0x1000), S8_Z24), threeD(M.TwoSidedStencil, 0)],
      [stencil(3, 8, 0x11), scene.draw(rectangle(1, 1, 3, 2, RED))],
      [
        threeD(M.ClearControl, 1),
        threeD(M.FrontStencilWriteMask, 0xf0),
        threeD(M.ClearStencil, 0x77),
        threeD(M.Clear, 2),
      ],
      [stencil(1, 3, 0x71), scene.fill(BLUE)],
    );
    expect(scene.picture()).toBe('.... .BB. .... ....');
  });

  test('four samples resolve to their mean', () => {
    const scene = new Scene();
    const samples = scene.allocate(0x1000);
    scene.run(
      [threeD(M.MultisampleMode, 2), threeD(M.ColorTargets, address(samples), 16, 8, RGBA8, 0, 1)],
      scene.draw(rectangle(0, 0, 1.5, 4, [0.8, 0, 0, 0])),
      [twoD(0xab, 3), twoD(0x8c, RGBA8, 0, 0, 1, 0, 0, 16, 8, address(samples)), twoD(0x223, 0x10)],
      twoD(0x80, RGBA8, 1, 0, 1, 0, 128, 4, 4, address(scene.target)),
      twoD(0x22c, 0, 0, 4, 4, 0, 2, 0, 2, 0x80000000, 0, 0x80000000, 0),
    );
    expect([0, 1, 2].map((x) => scene.pixel(x, 2)[0])).toEqual([204, 102, 0]);
  });

  test('samples are counted, and a count can be the condition of a draw', () => {
    const scene = new Scene();
    const at = scene.allocate(32);
    const count = (to: number) => threeD(0x6c0, address(to), 0, 2 | (0x15 << 23));
    scene.run(
      [
        threeD(M.CountSamples, 1),
        threeD(M.ResetCounter, 1),
        scene.draw(rectangle(0, 0, 3, 2, RED)),
        count(at),
        count(at + 16),
      ],
      [threeD(M.ConditionAddress, address(at), 4), scene.fill(GREEN)],
      [threeD(M.Condition, 3), scene.draw(rectangle(0, 3, 1, 4, BLUE))],
    );
    expect([scene.words(at, 1)[0], scene.picture()]).toEqual([6, 'RRR. RRR. .... B...']);
  });
});

describe('memory', () => {
  test('each draw sees the constants of its own moment', () => {
    const scene = new Scene();
    const column = (color: readonly number[], x: number) => [
      threeD.once(M.ConstantsPosition, 0, floats(...color)),
      scene.draw(rectangle(x, 0, x + 1, 1, WHITE)),
    ];
    scene.run(scene.shaders('uniform.frag'), scene.constants(4, 2, scene.allocate(16)), [RED, GREEN, BLUE].map(column));
    expect(scene.picture()).toBe('RGB. .... .... ....');
  });

  test("the guest's writes to a target show under the next draw", () => {
    const scene = new Scene();
    scene.run(scene.fill(RED));
    scene.words(scene.target, 2).fill(0xffffffff);
    scene.run(scene.draw(rectangle(1, 0, 4, 1, GREEN)));
    expect(scene.picture()).toBe('WGGG RRRR RRRR RRRR');
  });

  test('a shader that is overwritten is recompiled', () => {
    const scene = new Scene();
    const { start, offset } = scene.load('plain.frag');
    scene.run(
      threeD(M.Programs + 5 * 16, 1, offset),
      scene.constants(4, 2, scene.allocate(Float32Array.from(BLUE))),
      scene.fill(RED),
    );
    scene.load('uniform.frag', start);
    scene.run(scene.draw(rectangle(0, 0, 4, 1, RED)));
    expect(scene.picture()).toBe('BBBB RRRR RRRR RRRR');
  });

  test('dispatches see each other through buffers that overlap, and so does the copy engine', () => {
    const scene = new Scene();
    const at = scene.allocate(Uint32Array.from({ length: 32 }, (_, index) => (index < 8 ? index : 0)));
    const double = (from: number, to: number) =>
      scene.dispatch('double.comp', [4, 1], 2, [
        [from, 32],
        [to, 128 - (to - at)],
      ]);
    scene.run(
      double(at, at + 32),
      double(at + 32, at + 64),
      copy(0x100, address(at + 88), address(at + 96), 0, 0, 8),
      copy(0xc0, 0x182),
    );
    expect([...scene.words(at + 56, 12)]).toEqual([12, 14, 0, 4, 8, 12, 16, 20, 24, 28, 24, 28]);
  });
});

describe('bad shaders', () => {
  test('an unknown instruction faults, and the dump has the listing', () => {
    const scene = new Scene();
    const { start, offset } = scene.load('plain.frag');
    scene.words(start + 0x90, 2).fill(0xffffffff);
    const fault = scene.faultOf(threeD(M.Programs + 5 * 16, 1, offset), scene.fill(RED));
    expect(fault).toMatchObject({
      kind: GpuFaultKind.ENGINE,
      cause: expect.stringContaining('the fragment shader cannot run'),
    });
    expect(fault.dump).toMatch(/The fragment shader at 0x[^]*IPA/);
  });

  test('one that does not end faults', () => {
    const scene = new Scene();
    const fault = scene.faultOf(scene.dispatch('endless.comp', [1, 1], 1, [[scene.allocate(4), 4]]));
    expect(fault).toMatchObject({ kind: GpuFaultKind.TIMEOUT, cause: 'a shader does not end' });
    expect(fault.dump).toContain('BRA');
  });
});
