// How fast `atoll test` gets through short cases, and what recording them costs.
import path from 'node:path';
import { packageRoot } from '#mesh/installation';
import { buildGuest } from '../deploy/build/guest.js';
import { inTurn, type Benchmark } from './benchmark';
import { measure, withFolder } from './measure';

const CASE_COUNT = 200;

/** Each case opens the card, the pad and the display, draws two frames and saves a file. */
async function casesPerSecond(isRecorded: boolean): Promise<number> {
  const suite = {
    defaults: { program: await buildGuest('examples/counter/counter.c'), settings: { record: isRecorded } },
    cases: [
      {
        name: 'count',
        matrix: { seed: Array.from({ length: CASE_COUNT }, (_, seed) => seed) },
        input: ['wait for "count 0"', 'wait 50ms', 'press A'],
        stop: { until: 'count 1' },
        expect: { files: { 'count.txt': { text: '1' } } },
      },
    ],
  };
  const atoll = [process.execPath, path.join(packageRoot, 'runner/bin/atoll.js')];
  const { seconds } = await withFolder({ 'atoll.yaml': JSON.stringify(suite) }, (folder) =>
    measure([...atoll, 'test', path.join(folder, 'atoll.yaml'), '--out', folder]),
  );
  return CASE_COUNT / seconds;
}

export const suite: Benchmark = {
  name: 'suite',
  async run(rounds) {
    const [atoll, values] = await inTurn(
      rounds,
      () => casesPerSecond(true),
      () => casesPerSecond(false),
    );
    return [
      { label: `${CASE_COUNT} short cases, recorded`, unit: 'cases/s', atoll, peer: { name: 'unrecorded', values } },
    ];
  },
};
