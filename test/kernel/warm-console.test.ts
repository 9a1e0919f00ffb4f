// A warm console keeps compiled code from one run to the next. No run may be able to tell.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { launch, shutDown } from 'atoll';
import { afterAll, expect, test } from 'vitest';
import { scratch } from '../harness/atoll';
import { buildGuest, NXJS } from '../harness/guests';

afterAll(shutDown);

async function runWarm(program, options = {}) {
  const app = await launch(program, { out: scratch(), ...options });
  const { outcome, digest, guestTimeMs, processes } = await app.finish();
  return { seen: { outcome, digest, guestTimeMs, output: app.output }, cpuCore: processes['cpu-core'] };
}

/** A program that differs from busy-threads.c in one instruction: its workers go 32 rounds for 40. */
function shortened(program) {
  const image = readFileSync(program);
  const [COMPARE_WITH_40, ANY_REGISTER] = [0x7100001f | (40 << 10), ~(31 << 5)];
  const words = new Int32Array(image.buffer, image.byteOffset, image.length >> 2);
  const at = words.findIndex((word) => (word & ANY_REGISTER) === COMPARE_WITH_40);
  words[at] -= 8 << 10;
  const file = path.join(scratch(), 'busy-threads.nro');
  writeFileSync(file, image);
  return file;
}

test('each run gives what it gives on a cold console, after itself, a near twin, or code that rewrites itself', async () => {
  const racing = await buildGuest('test/kernel/busy-threads.c');
  const programs = [racing, shortened(racing), await buildGuest('test/svc/code-memory.c')];
  const cold = [];
  for (const program of programs) {
    cold.push((await runWarm(program)).seen);
    await shutDown();
  }
  expect(cold.map(({ output }) => output.trim().split('\n').at(-1))).toEqual([
    expect.stringMatching(/^guarded 7200000,/),
    expect.stringMatching(/^guarded 5760000,/),
    expect.stringMatching(/ 0 failed$/),
  ]);

  const cpuCores = new Set();
  for (const index of [0, 0, 1, 0, 1, 1, 2, 2, 0, 2]) {
    const { seen, cpuCore } = await runWarm(programs[index]);
    expect(seen).toEqual(cold[index]);
    cpuCores.add(cpuCore);
  }
  expect(cpuCores.size).toBe(1);
});

test("so does a program on libnx, whose reads of hid's memory were compiled the slow way in the run before", async () => {
  const sd = scratch();
  const script = `let frames = 0;
    (function step() {
      const numbers = Array.from({ length: 5000 }, (_, at) => (at * 7919) % 10007).sort();
      if (++frames < 10) return requestAnimationFrame(step);
      console.log(numbers[frames], Date.now());
      Switch.exit();
    })();`;
  writeFileSync(path.join(sd, 'nxjs.js'), script);
  await shutDown();

  const { seen: cold } = await runWarm(NXJS, { sd });
  expect(cold.outcome).toBe('exited');
  for (const other of [NXJS, await buildGuest('test/kernel/busy-threads.c')]) {
    await runWarm(other, { sd });
    expect((await runWarm(NXJS, { sd })).seen).toEqual(cold);
  }
});
