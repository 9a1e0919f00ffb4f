// Work at ten times its usual size, beside the usual. Time should be ten times as long at most, and memory the same.
import { buildGuest } from '../deploy/build/guest.js';
import { inTurn, median, type Benchmark, type Figure } from './benchmark';
import { measureAtoll, type Measurement } from './measure';
import { canvasFrames, measureScript, pack, smallFiles } from './script';
import { DRAWING_CASE, measureSuite } from './suite';

const SAMPLED = { samplesMemory: true };
const ASSET = new Blob([new Uint8Array(64 << 10)]);
/** A warm console's memory in the last tenth of its jobs is compared with that in these tenths. */
const EARLIER_TENTHS = [1, 5];
const LAST_TENTH = 9;

async function script(work: string, assets?: Record<string, Blob>): Promise<Measurement> {
  const run = await measureScript(await pack(work, assets), (app, sd) => measureAtoll(app, ['--sd', sd], SAMPLED));
  return { ...run, seconds: run.workSeconds };
}

function romfsFiles(count: number): Promise<Measurement> {
  const assets = Object.fromEntries(Array.from({ length: count }, (_, file) => [file, ASSET]));
  return script(`for (let file = 0; file < ${count}; file++) Switch.readFileSync('romfs:/' + file);`, assets);
}

async function threads(count: number): Promise<Measurement> {
  const run = await measureAtoll(await buildGuest('bench/guests/threads.c'), ['--', String(count)], SAMPLED);
  const [begun, done] = run.lines;
  return { ...run, seconds: (done?.seconds ?? NaN) - (begun?.seconds ?? NaN) };
}

const WORKLOADS: Record<string, [usual: number, run: (size: number) => Promise<Measurement>]> = {
  'canvas frames': [300, (count) => script(canvasFrames(count))],
  'small files': [300, (count) => script(smallFiles(count))],
  'threads that sleep and share a lock': [40, threads],
  'romfs files of 64 KiB': [400, romfsFiles],
};

function figures(what: string, usual: number, [large, small]: Measurement[][]): Figure[] {
  const figure = (unit: string, of: 'seconds' | 'megabytes'): Figure => ({
    label: `${(10 * usual).toLocaleString('en')} ${what}`,
    unit,
    atoll: large?.map((run) => run[of]) ?? [],
    peer: { name: String(usual), values: small?.map((run) => run[of]) ?? [] },
  });
  return [figure('s', 'seconds'), figure('MB', 'megabytes')];
}

export const scale: Benchmark = {
  name: 'scale',
  async run(rounds) {
    const all: Figure[] = [];
    for (const [what, [usual, run]] of Object.entries(WORKLOADS)) {
      const runs = await inTurn(
        rounds,
        () => run(10 * usual),
        () => run(usual),
      );
      all.push(...figures(what, usual, runs));
    }
    return all;
  },
};

function megabytesIn(tenth: number, { samples, seconds }: Measurement): number {
  const within = samples.filter((sample) => Math.floor((10 * sample.seconds) / seconds) === tenth);
  return median(within.map(({ megabytes }) => megabytes));
}

export const manyJobs: Benchmark = {
  name: 'many-jobs',
  async run(rounds) {
    const run = (count: number) => () => measureSuite(DRAWING_CASE, count, ['--jobs', '1'], SAMPLED);
    const runs = await inTurn(rounds, run(1000), run(100));
    const during = (tenth: number): number[] => runs[0].map((each) => megabytesIn(tenth, each));
    const steadiness = EARLIER_TENTHS.map((tenth) => ({
      label: "That console's memory in jobs 900 to 1,000",
      unit: 'MB',
      atoll: during(LAST_TENTH),
      peer: { name: `${100 * tenth} to ${100 * (tenth + 1)}`, values: during(tenth) },
    }));
    return [...figures('cases on one warm console', 100, runs), ...steadiness];
  },
};
