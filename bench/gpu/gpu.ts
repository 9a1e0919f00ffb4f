// Frames a second on the GPU, beside yuzu on the same Vulkan device. A guest that only warms up gives the time that
// is not spent on the frames.
import { buildGuest } from '../../deploy/build/guest.js';
import { inTurn, type Benchmark, type Figure } from '../benchmark';
import { measureAtoll, withFolder, type Measurement } from '../measure';
import { measureYuzu } from '../yuzu/yuzu';

/** As in draws.c and fill.c. */
const FRAMES = 200;

const SCENES = {
  draws: '4,000 small draws a frame',
  fill: '8 blended, textured screens a frame',
};

async function framesPerSecond(scene: string, run: (app: string) => Promise<Measurement>): Promise<number> {
  const secondsOf = async (guest: string): Promise<number> =>
    (await run(await buildGuest(`bench/gpu/${guest}.c`))).seconds;
  return FRAMES / ((await secondsOf(scene)) - (await secondsOf('warm-up')));
}

export const gpu: Benchmark = {
  name: 'gpu',
  async run(rounds) {
    const figures: Figure[] = [];
    for (const [scene, label] of Object.entries(SCENES)) {
      const [atoll, values] = await inTurn(
        rounds,
        () => framesPerSecond(scene, (app) => measureAtoll(app)),
        () => framesPerSecond(scene, (app) => withFolder({}, (card) => measureYuzu(app, card))),
      );
      figures.push({ label, unit: 'frames/s', atoll, peer: { name: 'yuzu', values } });
    }
    return figures;
  },
};
