// Random work for the other engines, for macros and for the channel itself.
import { Method as M } from '../../../gpu-core/three-d/methods';
import { BASE, channel, compute, copy, threeD, twoD, upload, type Commands } from '../rig';
import { SHADERS, type HostileScene } from './hostile-scene';

const pitchOf = ({ dice }: HostileScene) => dice.pick([64, 256, -64, dice.word()]);

/** Block size, width, height, depth and layer. */
function shapeOf({ dice }: HostileScene): number[] {
  return [dice.bits() & dice.pick([0, 0x770]), dice.size(300), dice.size(), dice.size(4), dice.size(3) - 1];
}

export function transfer(scene: HostileScene): Commands {
  const { dice } = scene;
  const origin = () => dice.pick([0, dice.bits() & 0x1f007f, dice.bits()]);
  return [
    copy(0x100, scene.somewhere(), scene.somewhere(), pitchOf(scene), pitchOf(scene), dice.size(300), dice.size()),
    [copy(0x1c3, shapeOf(scene), origin()), copy(0x1ca, shapeOf(scene), origin())],
    [copy(0x1c0, dice.bits(), dice.bits(), dice.bits()), copy(0x90, scene.somewhere(), dice.word())],
    copy(0xc0, dice.bits() & dice.pick([0x783, -1])),
  ];
}

export function inlineUpload(scene: HostileScene): Commands {
  const { dice } = scene;
  const on = dice.pick([upload, threeD, compute]);
  const origin = [dice.size() - 1, dice.size() - 1];
  return [
    on(0x60, dice.size(70), dice.size(4), scene.somewhere(), pitchOf(scene), shapeOf(scene), origin, dice.below(2)),
    on.repeating(
      0x6d,
      dice.some(100, () => dice.bits()),
    ),
    dice.oneIn(3) ? threeD.once(M.ConstantsSize, 0x100) : [],
    dice.oneIn(3)
      ? threeD(
          M.ConstantsAddress,
          scene.somewhere(),
          dice.word(),
          dice.some(8, () => dice.bits()),
        )
      : [],
  ];
}

export function blit(scene: HostileScene): Commands {
  const { dice } = scene;
  const side = () => {
    const format = dice.pick([0xd5, 0xd5, 0xc0 + dice.below(0x3c)]);
    const [blockSize, , height, depth, layer] = shapeOf(scene);
    const volume = dice.oneIn(4) ? [blockSize!, depth!, layer!] : [0, 1, 0];
    return [format, dice.below(2), volume, pitchOf(scene), dice.size(), height!, scene.somewhere()];
  };
  const source = side();
  const fixedPoint = () => [dice.pick([0, 0, dice.bits()]), dice.pick([0, 1, 1, 2, -1, dice.word()])];
  const rectangle = [dice.size(4) - 1, dice.size(4) - 1, dice.size(), dice.size()];
  return [
    [twoD(0xab, 3), twoD(0x8c, source), twoD(0x80, dice.oneIn(5) ? source : side()), twoD(0x223, dice.bits())],
    twoD(0x22c, rectangle, fixedPoint(), fixedPoint(), fixedPoint(), fixedPoint()),
  ];
}

/** Damages the launch, but for the size of its grid: a large one is only slow. */
export function launch(scene: HostileScene, name?: string): Commands {
  const { dice } = scene;
  const shader = name ?? dice.pick(SHADERS.filter((other) => other.endsWith('comp')));
  const buffers = [0, 1].map((): [number, number] => [scene.place(), dice.size(0x400)]);
  const block: [number, number] = [dice.pick([1, 4, 33, 64, 1024]), dice.pick([1, 1, 2])];
  const commands = scene.dispatch(shader, block, dice.size(3), buffers) as [[number, number], Commands];
  const words = scene.words(commands[0][1] * 0x100, 64);
  words[17] = dice.pick([0, 0x100, 0x8000, 0xc000]);
  words[45] = dice.pick([0, 0x10, 0x8000, dice.word()]);
  if (!name) words.set([...dice.damaged([...words.subarray(0, 12)], 0.2), words[12]!, words[13]!]);
  if (!name) words.set(dice.damaged([...words.subarray(14)], 2), 14);
  return commands;
}

/** Random instructions that send to registers of state. One that never ends takes a while to be found out. */
export function macro({ dice }: HostileScene): Commands {
  const [EXIT, SET_METHOD, BRANCH] = [0x80, 0x21, 7];
  const instruction = () => {
    const [operation, use] = [dice.pick([0, 1, 1, 2, 3, 4, 5, 5, BRANCH]), dice.pick([0, 1, 1, 3, 4, 4])];
    const distance = dice.oneIn(40) ? dice.word() : 1 + dice.below(4);
    if (operation === BRANCH) return BRANCH | (dice.bits() & 0x3830) | (distance << 14);
    const operands = operation === 0 ? dice.below(8) | (dice.pick([0, 1, 2, 3, 8, 9, 10, 11, 12]) << 3) : dice.word();
    return dice.oneIn(60) ? dice.bits() : operation | (use << 4) | (dice.bits() & 0x3f00) | (operands << 14);
  };
  const target = dice.pick([M.ViewportTransforms, M.Scissors, M.Blends, M.ClearColor]) | (dice.below(2) << 12);
  const code = [SET_METHOD | (target << 14), dice.some(8, instruction), new Array(5).fill(0x11 | EXIT)];
  const [position, index] = [dice.oneIn(20) ? dice.word() : dice.below(0x100), dice.below(0x81)];
  return [
    [threeD.once(M.MacroCodePosition, position, code), threeD(M.MacroIndex, index, position)],
    threeD.once(
      M.Macros + index * 2,
      dice.word(),
      dice.some(12, () => dice.word()),
    ),
  ];
}

export function signal(scene: HostileScene): Commands {
  const { dice } = scene;
  const operation = dice.pick([2, 16, 16, dice.below(32)]) | (dice.bits() << 24);
  return dice.oneIn(4)
    ? channel(0x1c, dice.word(), dice.word())
    : channel(4, scene.somewhere(), dice.word(), operation);
}

/** Any header, and any method of any engine. */
export function noise({ dice }: HostileScene): Commands {
  const on = dice.pick([threeD, compute, upload, twoD, copy, channel]);
  const values = dice.some(6, () => dice.pick([dice.word(), BASE / 2 ** 32]));
  return dice.damaged(dice.pick([on, on.once, on.repeating])(dice.below(0x1000), values));
}
