// Programs that no compiler would make, which then run on the device.
import { ENCODINGS } from '../../../gpu-core/shader/decode/instruction';
import { fixtureWords, sourceOf } from '../../../gpu-core/shader/fixtures/programs';
import { readProgram, ShaderError, type Stage } from '../../../gpu-core/shader';
import { Method as M } from '../../../gpu-core/three-d/methods';
import { BASE, threeD, type Commands } from '../rig';
import { Primitive } from '../scene';
import type { Dice } from './dice';
import { draw, texture } from './drawing';
import { launch } from './engines';
import type { HostileScene } from './hostile-scene';

const [HEADER_OFFSET, CODE_START] = [0x30, 16];
const PIPELINE: [Stage, string[]][] = [
  ['vertex', ['transform.vert']],
  ['tessellationControl', ['patch.tesc']],
  ['tessellationEvaluation', ['patch.tese']],
  ['geometry', ['layers.geom']],
  ['fragment', ['surface.frag', 'batch.frag']],
];
const KERNELS = ['buffers.comp', 'histogram.comp', 'images.comp'];

function randomInstruction(dice: Dice): bigint {
  const { opcode, mask } = dice.pick(ENCODINGS);
  // Always executed, and on the low registers, which the program goes on to use.
  const fields = (dice.u64() & ~0xff8f8n & dice.pick([-1n, ~0x7c000f800000n])) | 0x70000n;
  return (fields & ~(BigInt(mask) << 48n)) | (BigInt(opcode) << 48n);
}

function isAccepted(stage: Stage, words: bigint[]): boolean {
  try {
    return Boolean(readProgram(sourceOf(stage, words)));
  } catch (error) {
    if (error instanceof ShaderError) return false;
    throw error;
  }
}

/** Keeps only changes that get past the decoder, so that they add up. */
function mutated(dice: Dice, stage: Stage, name: string, changes: number): BigUint64Array {
  let words = fixtureWords(name);
  for (let turn = 0; turn < changes; turn++) {
    const at = dice.below(words.length);
    const isCode = stage === 'compute' || at >= CODE_START;
    const word = isCode && dice.oneIn(2) ? randomInstruction(dice) : words[at]! ^ (1n << BigInt(dice.below(64)));
    if (isAccepted(stage, words.with(at, word))) words = words.with(at, word);
  }
  return BigUint64Array.from(words);
}

/** With pointers where deko3d keeps those of storage buffers, and handles of zero. */
function constantsOf(scene: HostileScene, stage: number): Commands {
  const banks = [scene.allocate(0x1000), scene.arena, scene.place()];
  return banks.map((at, bank) => scene.constants(stage, bank, at));
}

export function mutatedDraw(scene: HostileScene): Commands {
  const { dice } = scene;
  const slots = dice.pick([
    [0, 4],
    [0, 4],
    [0, 3, 4],
    [0, 1, 2, 4],
    [0, 1, 2, 3, 4],
  ]);
  const victim = dice.pick(slots);
  const programs = PIPELINE.map(([stage, names], slot) => {
    if (!slots.includes(slot)) return threeD(M.Programs + (slot + 1) * 16, 0);
    const at = scene.allocate(mutated(dice, stage, dice.pick(names), slot === victim ? dice.below(30) : 0));
    return [threeD(M.Programs + (slot + 1) * 16, 1, at - BASE + HEADER_OFFSET), constantsOf(scene, slot)];
  });
  const primitive = slots.includes(1) ? Primitive.Patches : dice.pick([Primitive.Triangles, dice.below(14)]);
  const tessellation = [threeD(M.PatchSize, dice.pick([3, dice.size(32)])), threeD(M.TessellationMode, dice.bits())];
  return [programs, tessellation, texture(scene), threeD(M.Begin, primitive), draw(scene)];
}

export function mutatedLaunch(scene: HostileScene): Commands {
  const { dice } = scene;
  const commands = launch(scene, 'double.comp') as [[number, number], Commands];
  const code = scene.allocate(mutated(dice, 'compute', dice.pick(KERNELS), dice.below(30)));
  scene.words(commands[0][1] * 0x100, 64)[8] = code - BASE;
  return [texture(scene), commands];
}
