// Builds the project's own guests, which are C programs on examples/runtime/, with Debian's cross compiler.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { findFiles, root, run } from './project.js';
import { step } from './step.js';

const TOOLS = 'aarch64-linux-gnu-';
export const COMPILER = `${TOOLS}gcc`;
const RUNTIME = 'examples/runtime';
const RUNTIME_OBJECT = 'dist/guests/runtime.o';
export const FLAGS = [
  ...['-std=gnu2x', '-O2', '-g', '-Wall', '-Wextra', '-Werror', '-mcpu=cortex-a57', '-mno-outline-atomics'],
  ...[
    '-ffreestanding',
    '-nostdlib',
    '-fPIE',
    '-fno-stack-protector',
    '-fno-omit-frame-pointer',
    '-fno-strict-aliasing',
  ],
  ...['-ffunction-sections', '-fdata-sections', `-I${RUNTIME}`, '-Itest/harness'],
];

async function buildGuestRuntime() {
  const inputs = [...findFiles([RUNTIME], /\.([chS]|ld)$/), 'deploy/build/guest.js'];
  mkdirSync(path.join(root, 'dist/guests'), { recursive: true });
  await step({ name: 'the guest runtime', inputs, outputs: [RUNTIME_OBJECT] }, () =>
    run(COMPILER, [...FLAGS, '-r', ...inputs.filter((file) => /\.[cS]$/.test(file)), '-o', RUNTIME_OBJECT]),
  );
}

/**
 * Builds an NRO, with its ELF beside it.
 * @param {string} source a C file, relative to the root
 * @returns {Promise<string>} the NRO's absolute path
 */
export async function buildGuest(source) {
  const base = path.join(root, 'dist/guests', source.replace(/\.c$/, ''));
  const headers = findFiles([path.dirname(source), 'test/harness'], /\.h$/);
  const included = [...readFileSync(path.join(root, source), 'utf8').matchAll(/^#include "(.*\.c)"/gm)];
  const sources = [source, ...included.map(([, file = '']) => path.join(path.dirname(source), file))];
  const inputs = [...sources, ...headers, RUNTIME_OBJECT, `${RUNTIME}/link.ld`];
  await step({ name: source, inputs, outputs: [`${base}.nro`], isQuiet: true }, async () => {
    // Two tests may build the same guest at once, in one process or in two.
    const own = `${base}.${randomUUID()}`;
    mkdirSync(path.dirname(base), { recursive: true });
    try {
      const linking = ['-static-pie', '-T', `${RUNTIME}/link.ld`, '-Wl,--build-id,-z,max-page-size=4096'];
      await run(COMPILER, [...FLAGS, ...linking, source, RUNTIME_OBJECT, '-lgcc', '-o', `${own}.elf`]);
      await run(`${TOOLS}objcopy`, ['-O', 'binary', `${own}.elf`, `${own}.nro`]);
      for (const extension of ['elf', 'nro']) renameSync(`${own}.${extension}`, `${base}.${extension}`);
    } finally {
      rmSync(`${own}.elf`, { force: true });
    }
  });
  return `${base}.nro`;
}

export async function buildExamples() {
  await buildGuestRuntime();
  for (const source of findFiles(['examples'], /^examples\/(?!runtime\/).*\.c$/)) await buildGuest(source);
}
