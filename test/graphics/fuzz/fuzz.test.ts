// ATOLL_FUZZ_SEED picks another seed, and ATOLL_FUZZ_SCALE multiplies the counts.
import { expect, test } from 'vitest';
import { expectChecksPass, runGuest } from '../../harness/guests';
import { Method as M } from '../../../gpu-core/three-d/methods';
import { threeD, type Commands } from '../rig';
import { GREEN, Primitive, rectangle, RED } from '../scene';
import { Dice } from './dice';
import { clear, draw, programs, query, state, targets, texture } from './drawing';
import { blit, inlineUpload, launch, macro, noise, signal, transfer } from './engines';
import { HostileScene } from './hostile-scene';
import { mutatedDraw, mutatedLaunch } from './shaders';

const [seed, scale] = [Number(process.env.ATOLL_FUZZ_SEED ?? 1), Number(process.env.ATOLL_FUZZ_SCALE ?? 1)];

type Maker = (scene: HostileScene) => Commands;

/** Nothing may throw, which is also how the validation layers complain. Gives the share of work that did not fault. */
function torment(scene: HostileScene, submissions: number, makers: Maker[]): number {
  const { dice } = scene;
  let completed = 0;
  for (let turn = 0; turn < submissions; turn++) {
    if (dice.oneIn(10)) scene.toggleAlias();
    const { stop } = scene.submit(
      dice.pick(makers)(scene),
      dice.some(2, () => dice.pick(makers)(scene)),
    );
    if (!stop) completed++;
    if (!stop && !dice.oneIn(8)) continue;
    scene.closeChannel();
    scene.submit(scene.setUp(), threeD(M.Begin, Primitive.Strip));
  }
  return completed / submissions;
}

function together(...makers: Maker[]): Maker {
  return (scene) => makers.map((make) => make(scene));
}

const DRAWING = [together(state, draw), together(targets, clear, draw), together(programs, texture, draw), query];
const ENGINES = [transfer, inlineUpload, blit, signal, noise, together(targets, clear)];

const CAMPAIGNS: [name: string, rounds: number, submissions: number, makers: Maker[]][] = [
  ['draws', 2, 30, DRAWING],
  ['transfers and pushbuffers', 2, 150, ENGINES],
  ['macros', 1, 100, [macro]],
  ['shaders', 1, 10, [mutatedDraw, mutatedLaunch]],
  ['work of every kind', 1, 40, [...DRAWING, ...ENGINES, macro, together(texture, launch)]],
];

for (const [name, rounds, submissions, makers] of CAMPAIGNS) {
  const numbers = Array.from({ length: rounds * scale }, (_, round) => round);
  test.each(numbers)(`random ${name} leave the GPU whole, round %d`, (round) => {
    const scene = new HostileScene(new Dice(seed, `${name} ${round}`));
    // Work that is all refused at the door shows nothing.
    expect(torment(scene, submissions, makers)).toBeGreaterThan(0);
    expect(scene.isGuardUntouched).toBe(true);
    scene.closeChannel();
    scene.run(scene.setUp(), scene.clear(RED), scene.draw(rectangle(1, 1, 3, 2, GREEN)));
    expect(scene.picture()).toBe('RRRR RGGR RRRR RRRR');
  });
}

test('random ioctls and parcels leave nvdrv, vi and gpu-core standing', { timeout: 1_800_000 }, async () => {
  const flags = ['--seed', String(seed), '--timeout', '30m', '--', String(scale)];
  expectChecksPass(await runGuest('test/graphics/fuzz/driver.c', { flags }));
});
