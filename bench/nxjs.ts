// Scripts on nx.js, beside yuzu.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as nro from '@tootallnate/nro';
import * as romfs from '@tootallnate/romfs';
import { dependencyPath } from '#mesh/installation';
import { inTurn, median, type Benchmark, type Figure } from './benchmark';
import { measureAtoll, withFolder, type Measurement, type MeasureOptions } from './measure';
import { measureYuzu } from './yuzu/yuzu';

const WORKLOADS = {
  'CPU-bound script': `
    let sum = 0;
    for (let round = 0; round < 60; round++) {
      const numbers = Array.from({ length: 20000 }, (_, at) => (at * 7919 + round) % 10007);
      sum += JSON.parse(JSON.stringify(numbers.sort((a, b) => a - b)))[round];
    }`,
  '300 canvas frames': `
    const context = screen.getContext('2d');
    for (let frame = 0; frame < 300; frame++) {
      context.fillStyle = 'hsl(' + frame + ', 80%, 50%)';
      context.fillRect(0, 0, 1280, 720);
      await new Promise(requestAnimationFrame);
    }`,
  '1,000 small files, written and read': `
    for (let file = 0; file < 1000; file++) Switch.writeFileSync('sdmc:/files/' + file, 'x'.repeat(500));
    for (let file = 0; file < 1000; file++) Switch.readFileSync('sdmc:/files/' + file);`,
};

/** yuzu gives a program no path to itself, so the script has to be in the romfs. */
async function pack(work: string): Promise<Uint8Array> {
  const script = `(async () => {${work}\n Switch.writeFileSync('sdmc:/done', 'yes'); })().finally(() => Switch.exit());`;
  const runtime = path.join(path.dirname(dependencyPath('@nx.js/nro/package.json')), 'dist/nxjs.nro');
  const parts = await nro.decode(new Blob([readFileSync(runtime)]));
  const packed = await nro.encode({ ...parts, romfs: await romfs.encode({ 'main.js': new Blob([script]) }) });
  return new Uint8Array(await packed.arrayBuffer());
}

async function compare(
  work: string,
  rounds: number,
  options?: MeasureOptions,
): Promise<[Measurement[], Measurement[]]> {
  const files = { 'app.nro': await pack(work), 'sd/files/.keep': '' };
  const on = (emulator: (app: string, sd: string) => Promise<Measurement>) => () =>
    withFolder(files, async (folder) => {
      const measurement = await emulator(path.join(folder, 'app.nro'), path.join(folder, 'sd'));
      if (!existsSync(path.join(folder, 'sd/done'))) throw new Error('the script did not reach its end');
      return measurement;
    });
  const atoll = on((app, sd) => measureAtoll(app, ['--sd', sd], options));
  return inTurn(
    rounds,
    atoll,
    on((app, sd) => measureYuzu(app, sd, options)),
  );
}

function figure(label: string, unit: string, [atoll = [], values = []]: number[][]): Figure {
  return { label, unit, atoll, peer: { name: 'yuzu', values } };
}

async function secondsOf(work: string, rounds: number): Promise<number[][]> {
  return (await compare(work, rounds)).map((runs) => runs.map(({ seconds }) => seconds));
}

export const launch: Benchmark = {
  name: 'launch',
  async run(rounds) {
    const times = await secondsOf('', rounds);
    const memory = (await compare('', rounds, { samplesMemory: true })).map((runs) =>
      runs.map(({ megabytes }) => megabytes),
    );
    return [
      figure('Launch to exit of a trivial script', 's', times),
      figure('Its peak memory, PSS of all processes', 'MB', memory),
    ];
  },
};

export const scripts: Benchmark = {
  name: 'scripts',
  async run(rounds) {
    const startUps = (await secondsOf('', rounds)).map(median);
    const figures: Figure[] = [];
    for (const [label, work] of Object.entries(WORKLOADS)) {
      const times = (await secondsOf(work, rounds)).map((runs, at) =>
        runs.map((seconds) => seconds - (startUps[at] ?? 0)),
      );
      figures.push(figure(`${label}, start-up taken off`, 's', times));
    }
    return figures;
  },
};
