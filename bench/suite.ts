// How fast `atoll test` gets through short cases, and what recording them costs.
import path from 'node:path';
import { packageRoot } from '#mesh/installation';
import { buildGuest } from '../deploy/build/guest.js';
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { measure, withFolder } from './measure';

const CASE_COUNT = 200;

const WORKLOADS = {
  'that ask a service and print': { source: 'test/runner/acts.c', args: 'unknown', expect: { text: 'launch 1' } },
  'that draw, take input and save': {
    source: 'examples/counter/counter.c',
    input: ['wait for "count 0"', 'wait 50ms', 'press A'],
    stop: { until: 'count 1' },
    expect: { files: { 'count.txt': { text: '1' } } },
  },
};

async function casesPerSecond({ source, ...fields }: { source: string }, record: boolean): Promise<number> {
  const matrix = { seed: Array.from({ length: CASE_COUNT }, (_, seed) => seed) };
  const suite = {
    cases: [{ name: 'case', program: await buildGuest(source), settings: { record }, matrix, ...fields }],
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
    const figures: Figure[] = [];
    for (const [what, workload] of Object.entries(WORKLOADS)) {
      const [atoll, values] = await inTurn(
        rounds,
        () => casesPerSecond(workload, true),
        () => casesPerSecond(workload, false),
      );
      figures.push({
        label: `${CASE_COUNT} cases ${what}`,
        unit: 'cases/s',
        atoll,
        peer: { name: 'unrecorded', values },
      });
    }
    return figures;
  },
};
