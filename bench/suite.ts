// How fast `atoll test` gets through short cases, and what recording them costs.
import path from 'node:path';
import { buildGuest } from '../deploy/build/guest.js';
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { ATOLL, measure, withFolder, type Measurement, type MeasureOptions } from './measure';

const CASE_COUNT = 200;

/** The fields of a suite's case, with the source of its program. */
type Case = { source: string } & Record<string, unknown>;

export const DRAWING_CASE = {
  source: 'examples/counter/counter.c',
  input: ['wait for "count 0"', 'wait 50ms', 'press A'],
  stop: { until: 'count 1' },
  expect: { files: { 'count.txt': { text: '1' } } },
};

const WORKLOADS = {
  'that ask a service and print': { source: 'test/runner/acts.c', args: 'unknown', expect: { text: 'launch 1' } },
  'that draw, take input and save': DRAWING_CASE,
};

export async function measureSuite(
  { source, ...fields }: Case,
  count: number,
  flags: string[] = [],
  options?: MeasureOptions,
): Promise<Measurement> {
  const matrix = { seed: Array.from({ length: count }, (_, seed) => seed) };
  const suite = { cases: [{ name: 'case', program: await buildGuest(source), matrix, ...fields }] };
  return withFolder({ 'atoll.yaml': JSON.stringify(suite) }, (folder) =>
    measure([...ATOLL, 'test', path.join(folder, 'atoll.yaml'), '--out', folder, ...flags], options),
  );
}

async function casesPerSecond(workload: Case, record: boolean): Promise<number> {
  return CASE_COUNT / (await measureSuite({ ...workload, settings: { record } }, CASE_COUNT)).seconds;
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
