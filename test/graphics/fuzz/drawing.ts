// Random work for the 3D engine.
import { PIPELINE_METHODS } from '../../../gpu-core/three-d/effects';
import { Method as M } from '../../../gpu-core/three-d/methods';
import { address, threeD, type Commands } from '../rig';
import { Primitive } from '../scene';
import { SHADERS, type HostileScene } from './hostile-scene';

const STATE = Object.values(M).filter((method) => method >= M.EarlyTests && method < M.Programs);
/** Their values are lengths of work, which `draw` keeps short. */
const COUNTS: number[] = [M.VertexCount, M.IndexCount];
const DEPTH_FORMATS = [0x0a, 0x13, 0x14, 0x15, 0x16, 0x17, 0x19];
const GL_ENUMS = [0x200, 0x404, 0x900, 0x1500, 0x1b00, 0x1e00, 0x4300, 0x8006, 0xc001, 0xc900];

export function state({ dice }: HostileScene): Commands {
  return dice.some(12, () => {
    const method = dice.oneIn(2) ? dice.pick(PIPELINE_METHODS) : dice.pick(STATE) + dice.pick([0, 0, dice.below(8)]);
    const value = dice.oneIn(5) ? dice.pick(GL_ENUMS) + dice.below(4) : dice.word();
    return COUNTS.includes(method) ? [] : threeD(method, value);
  });
}

export function targets(scene: HostileScene): Commands {
  const { dice } = scene;
  const [width, height, layers] = [dice.size(70), dice.size(), dice.oneIn(2) ? 1 : dice.size(7)];
  const tiling = () => dice.pick([0, 0, 0x1000, 0x10000]) | dice.pick([0, 0x10, dice.bits() & 0x770]);
  const layerStride = () => dice.pick([0, 0x400, dice.word()]);
  const colors = dice.some(3, () => {
    const size = dice.oneIn(4) ? [dice.size(200), dice.size()] : [width, height];
    const fields = [size, 0xc0 + dice.below(0x3c), tiling(), layers, layerStride(), dice.pick([0, 0, 1, 9])];
    return threeD(M.ColorTargets + dice.below(3) * 16, scene.somewhere(), fields);
  });
  return [
    colors,
    threeD(M.TargetSelection, dice.oneIn(4) ? dice.bits() : 0o76543210 * 16 + dice.below(4)),
    threeD(M.MultisampleMode, dice.pick([0, 0, 2, dice.below(12)])),
    threeD(M.DepthTarget, scene.somewhere(), dice.pick(DEPTH_FORMATS), tiling(), layerStride()),
    threeD(M.DepthTargetSize, width, height, layers),
    [M.DepthTargetEnable, M.DepthTest, M.DepthWrite, M.StencilTest].map((method) => threeD(method, dice.below(2))),
  ];
}

export function texture(scene: HostileScene): Commands {
  const { dice } = scene;
  const [high, low] = scene.somewhere();
  const side = () => (dice.oneIn(60) ? dice.pick([0x3fff, 0xffff]) : dice.below(dice.pick([4, 33])));
  const width = side();
  const format =
    dice.pick([8, 1 + dice.below(0x30), 0x40 + dice.below(0x18)]) | (dice.pick([2, 7, dice.below(8)]) << 7);
  const header = [
    format | (dice.bits() << 19),
    low!,
    high! | (dice.pick([0, 2, 3, 3, 3]) << 21),
    dice.pick([0, dice.below(0x200) | (dice.below(4) << 28), dice.bits()]),
    width | (dice.below(2) << 22) | (dice.below(10) << 23),
    dice.pick([width, side()]) | (dice.pick([0, 0, dice.below(7)]) << 16) | (dice.below(2) << 31),
    0,
    dice.pick([0, dice.below(0x100), 0x200, dice.below(0x1000)]),
  ];
  return scene.texture(
    header,
    Array.from({ length: 8 }, () => dice.pick([dice.bits(), dice.word()])),
  );
}

export function programs(scene: HostileScene): Commands {
  const { dice } = scene;
  const one = (stage: string) => dice.pick(SHADERS.filter((name) => name.endsWith(stage)));
  const optional = dice.pick([[], [], [], ['geom'], ['tesc', 'tese'], ['tesc', 'tese', 'geom'], ['tese']]);
  return [
    [2, 3, 4, 5].map((slot) => threeD(M.Programs + slot * 16, 0)),
    scene.shaders(...['vert', ...optional, ...(dice.oneIn(10) ? [] : ['frag'])].map(one)),
    optional.includes('tesc') ? threeD(M.Begin, Primitive.Patches) : threeD(M.Begin, dice.below(14)),
    [threeD(M.PatchSize, dice.size(33)), threeD(M.TessellationMode, dice.bits())],
    dice.oneIn(3) ? scene.constants(dice.below(5), dice.below(4), scene.place()) : [],
  ];
}

function attributes(scene: HostileScene): Commands {
  const { dice } = scene;
  const buffer = dice.below(2);
  const word = buffer | (dice.below(40) << 7) | (dice.pick([1, 0xa, dice.below(0x32)]) << 21) | (dice.bits() << 27);
  return [
    scene.vertexBuffer(buffer, scene.place(), dice.pick([0, 32, dice.below(0x1000)]), dice.size(0x2000)),
    threeD(M.Attributes + dice.below(2), word),
    [threeD(M.PerInstance + buffer, dice.below(2)), threeD(M.VertexBuffers + buffer * 4 + 3, dice.word())],
  ];
}

/** Of the primitive that `programs` chose, or else of any. */
export function draw(scene: HostileScene): Commands {
  const { dice } = scene;
  const number = () => dice.pick([0, 1, dice.below(5), dice.fraction() * 4, dice.pick([-1e9, 1e9, 64, NaN, Infinity])]);
  const vertices = Array.from({ length: 8 }, () => Array.from({ length: 7 }, number) as [number, number, number]);
  const first = dice.oneIn(6) ? dice.word() : 0;
  const indices = scene.allocate(Uint8Array.from(dice.some(64, () => dice.pick([0, 0, 0, dice.below(9), 0xff]))));
  const once = dice.pick([
    threeD(M.FirstVertex, first, dice.size(14)),
    [
      threeD(M.IndexAddress, dice.oneIn(3) ? scene.somewhere() : address(indices)),
      threeD(M.IndexSizeLog2, dice.below(3), first, dice.size(14)),
    ],
    threeD.repeating(
      M.InlineIndex,
      dice.some(12, () => dice.pick([dice.below(8), dice.word()])),
    ),
  ]);
  return [
    scene.vertices(vertices),
    dice.oneIn(3) ? attributes(scene) : [],
    dice.oneIn(4) ? [threeD(M.BaseVertex, dice.word(), dice.word()), threeD(M.RestartEnable, 1, 0xff)] : [],
    [once, threeD(M.End, 0)],
    dice.oneIn(4) ? [threeD(M.Begin, dice.below(14) | (1 << 26)), once, threeD(M.End, 0)] : [],
  ];
}

export function clear({ dice }: HostileScene): Commands {
  return [
    threeD(
      M.ClearColor,
      Array.from({ length: 5 }, () => dice.word()),
    ),
    threeD(M.ClearControl, dice.bits()),
    threeD(dice.oneIn(8) ? M.Discard : M.Clear, dice.pick([0x3f, dice.below(0x100), dice.below(0x1000)])),
  ];
}

export function query(scene: HostileScene): Commands {
  const { dice } = scene;
  return dice.pick([
    [threeD(M.CountSamples, dice.below(2)), threeD(M.ResetCounter, 1)],
    threeD(0x6c0, scene.somewhere(), dice.word(), dice.pick([2 | (0x15 << 23), dice.bits() & ~1])),
    threeD(M.ConditionAddress, scene.somewhere(), dice.below(5)),
  ]);
}
