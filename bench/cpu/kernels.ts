// Plain computation in C, beside qemu-user on the same source and compiler flags.
import path from 'node:path';
import { buildGuest, COMPILER, FLAGS } from '../../deploy/build/guest.js';
import { run } from '../../deploy/build/project.js';
import { inTurn, type Benchmark } from '../benchmark';
import { measure, measureAtoll, withFolder, type Measurement } from '../measure';

const SOURCE = 'bench/cpu/kernels.c';

/** A kernel's time lies between its line and the one before. */
function timesOf({ lines }: Measurement): number[] {
  return lines.slice(1).map(({ seconds }, at) => seconds - (lines[at]?.seconds ?? NaN));
}

function geometricMean(values: number[]): number {
  return values.reduce((product, value) => product * value) ** (1 / values.length);
}

export const kernels: Benchmark = {
  name: 'kernels',
  run: (rounds) =>
    withFolder({}, async (folder) => {
      const [guest, elf] = [await buildGuest(SOURCE), path.join(folder, 'kernels')];
      await run(COMPILER, [...FLAGS, '-static', SOURCE, 'bench/cpu/linux.c', 'examples/runtime/string.c', '-o', elf]);
      const runs = await inTurn(
        rounds,
        () => measureAtoll(guest),
        () => measure(['qemu-aarch64', elf]),
      );
      const outputs = new Set(runs.flat().map(({ stdout }) => stdout));
      if (outputs.size > 1) throw new Error(`the checksums differ:\n${[...outputs].join('\n')}`);

      const names = runs[0][0]?.lines.slice(1).map(({ text }) => text.split(' ')[0]) ?? [];
      const figure = (label: string, of: (times: number[]) => number) => {
        const [atoll = [], values = []] = runs.map((side) => side.map((one) => of(timesOf(one))));
        return { label, unit: 's', atoll, peer: { name: 'qemu-user', values } };
      };
      return [
        ...names.map((name, at) => figure(`C kernel: ${name}`, (times) => times[at] ?? NaN)),
        figure('C kernels, geometric mean', geometricMean),
      ];
    }),
};
