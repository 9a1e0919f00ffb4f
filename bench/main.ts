// Usage: npm run bench -- [--rounds N] [NAME...]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { audio } from './audio';
import { TABLE_HEAD, tableRow, type Benchmark } from './benchmark';
import { kernels } from './cpu/kernels';
import { farmOverhead } from './farm/overhead';
import { farmThroughput } from './farm/throughput';
import { idle } from './idle';
import { ipc } from './ipc';
import { dashboardOverhead, dashboardTrace } from './dashboard';
import { launch, scripts } from './nxjs';
import { manyJobs, scale } from './scale';
import { suite } from './suite';
import { textConsole } from './text-console';
import { gpu } from './gpu/gpu';
import { network } from './network';

const BENCHMARKS: Benchmark[] = [
  launch,
  scripts,
  kernels,
  ipc,
  idle,
  suite,
  scale,
  manyJobs,
  gpu,
  audio,
  network,
  textConsole,
  dashboardTrace,
  dashboardOverhead,
  farmOverhead,
  farmThroughput,
];

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { rounds: { type: 'string', default: '3' } },
    allowPositionals: true,
  });
  const names = BENCHMARKS.map(({ name }) => name);
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${names.join(', ')}`);

  console.log(
    `${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}; medians of ${values.rounds}, with their range\n`,
  );
  console.log(TABLE_HEAD);
  for (const benchmark of BENCHMARKS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
    for (const figure of await benchmark.run(Number(values.rounds))) console.log(tableRow(figure));
  }
}

void main();
