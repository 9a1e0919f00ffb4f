// What a farm adds to a case: the same cases, one at a time, on a worker's warm console and on a local one.
import path from 'node:path';
import { SECOND } from '#horizon/time';
import { buildGuest } from '../../deploy/build/guest.js';
import { parseInputScript } from '../../runner/input-script/parse';
import { LocalVenue, type Assignment, type Judge, type Venue } from '../../runner/run/venue';
import { inTurn, type Benchmark, type Figure } from '../benchmark';
import { Rig } from './rig';

const CASE_COUNT = 40;
const STEPS = 'wait for "count 0"\nwait 50ms\npress A';

type Runner = Venue['run'];

const judge: Judge = (_, { ends: [end] }) => {
  if (!end || 'error' in end) throw new Error(`a case did not run: ${end?.error.message}`);
  return [];
};

/** Each has a seed of its own, so the cache answers none. */
function caseMaker(app: string, folder: string): () => Assignment[] {
  let seed = 0;
  const steps = parseInputScript(STEPS, 'bench');
  return () =>
    Array.from({ length: CASE_COUNT }, () => {
      const flags = ['--seed', `${++seed}`, '--net', 'off', '--until', 'count 1'];
      const job = { app, guestArguments: [], flags, steps, sd: {} };
      return { name: `case ${seed}`, runs: [{ job, timeoutNs: 60 * SECOND, runFolder: path.join(folder, `${seed}`) }] };
    });
}

const MANNERS: Record<string, (run: Runner, cases: Assignment[]) => Promise<void>> = {
  'in a suite': (run, cases) => run(cases, judge),
  'submitted alone': async (run, cases) => {
    for (const one of cases) await run([one], judge);
  },
};

async function compare(rig: Rig, local: LocalVenue, rounds: number): Promise<Figure[]> {
  const makeCases = caseMaker(await buildGuest('examples/counter/counter.c'), rig.folder);
  const figures: Figure[] = [];
  for (const [manner, submit] of Object.entries(MANNERS)) {
    const msPerCase = (run: Runner) => async (): Promise<number> => {
      const start = performance.now();
      await submit(run, makeCases());
      return (performance.now() - start) / CASE_COUNT;
    };
    // The first round warms both up.
    const [[, ...atoll], [, ...values]] = await inTurn(
      rounds + 1,
      msPerCase(rig.run),
      msPerCase(local.run.bind(local)),
    );
    figures.push({
      label: `A case that draws and saves, ${manner}`,
      unit: 'ms',
      atoll,
      peer: { name: 'local', values },
    });
  }
  return figures;
}

export const farmOverhead: Benchmark = {
  name: 'farm-overhead',
  run: (rounds) =>
    Rig.use((rig) =>
      rig.withWorker(async () => {
        const local = new LocalVenue(1);
        const storedBefore = await rig.farm.storedBytes();
        const figures = await compare(rig, local, rounds).finally(() => local.close());
        const cases = CASE_COUNT * (rounds + 1) * figures.length;
        console.error(
          `The farm stored ${Math.round(((await rig.farm.storedBytes()) - storedBefore) / cases)} bytes a case.`,
        );
        return figures;
      }),
    ),
};
