// Scripts on nx.js, beside yuzu.
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { measureAtoll, type MeasureOptions } from './measure';
import { canvasFrames, measureScript, pack, smallFiles, type ScriptMeasurement } from './script';
import { serving } from './serving';
import { measureYuzu } from './yuzu/yuzu';

const WORKLOADS = {
  'CPU-bound script': `
    let sum = 0;
    for (let round = 0; round < 60; round++) {
      const numbers = Array.from({ length: 20000 }, (_, at) => (at * 7919 + round) % 10007);
      sum += JSON.parse(JSON.stringify(numbers.sort((a, b) => a - b)))[round];
    }`,
  '300 canvas frames': canvasFrames(300),
  '1,000 small files, written and read': smallFiles(1000),
};

function onAtoll(packed: Uint8Array, flags: string[] = [], options?: MeasureOptions) {
  return (): Promise<ScriptMeasurement> =>
    measureScript(packed, (app, sd) => measureAtoll(app, ['--sd', sd, ...flags], options));
}

function onYuzu(packed: Uint8Array, options?: MeasureOptions) {
  return (): Promise<ScriptMeasurement> => measureScript(packed, (app, sd) => measureYuzu(app, sd, options));
}

function figure(label: string, of: 'seconds' | 'workSeconds' | 'megabytes', runs: ScriptMeasurement[][]): Figure {
  const [atoll = [], values = []] = runs.map((side) => side.map((run) => run[of]));
  return { label, unit: of === 'megabytes' ? 'MB' : 's', atoll, peer: { name: 'yuzu', values } };
}

export const launch: Benchmark = {
  name: 'launch',
  async run(rounds) {
    const [trivial, sampled] = [await pack(''), { samplesMemory: true }];
    const cold = await inTurn(rounds, onAtoll(trivial), onYuzu(trivial));
    const warm = await serving(['up'], async (address) => {
      const run = onAtoll(trivial, ['--console', address]);
      await run();
      return inTurn(rounds, run, onYuzu(trivial));
    });
    const memory = await inTurn(rounds, onAtoll(trivial, [], sampled), onYuzu(trivial, sampled));
    return [
      figure('Launch to exit of a trivial script', 'seconds', cold),
      figure('The same on a warm console', 'seconds', warm),
      figure('Peak memory from cold, PSS of all processes', 'megabytes', memory),
    ];
  },
};

export const scripts: Benchmark = {
  name: 'scripts',
  async run(rounds) {
    const figures: Figure[] = [];
    for (const [label, work] of Object.entries(WORKLOADS)) {
      const packed = await pack(work);
      const runs = await inTurn(rounds, onAtoll(packed), onYuzu(packed));
      figures.push(figure(`${label}, start-up taken off`, 'workSeconds', runs));
    }
    return figures;
  },
};
