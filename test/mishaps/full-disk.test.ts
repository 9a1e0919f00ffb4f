import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { scratch, startAtoll } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { expectReadable, expectSaveWhole } from './aftermath';
import { smallDisk } from './small-disk';

const app = await buildGuest('test/stored/rounds.c');
const microphone = path.join(packageRoot, 'test/stored/v1/suite/heard.wav');
const KIB = 1024;

function startRounds(out: string, rounds: string, ...flags: string[]) {
  const started = startAtoll(
    ['run', app, '--out', out, '--timeout', '150s', '--microphone', microphone].concat(flags, '--', rounds),
  );
  const finished = started.finished.then((ended) => {
    expectReadable(out);
    return { ...ended, result: () => JSON.parse(readFileSync(path.join(out, 'result.json'), 'utf8')) };
  });
  return { ...started, finished };
}

test('a disk that is full from the start is bad usage', async () => {
  const disk = await smallDisk();
  disk.fill();
  const { exitCode, stderr } = await startRounds(`${disk.root}/run`, '1').finished;
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('no space left on device')]);
});

// These run out at the recording's header, and at the last frame.
test.each([8, 140])('a run folder with room for %d KiB gets a result that says so', async (left) => {
  const disk = await smallDisk();
  disk.fill(left * KIB);
  const saves = scratch();
  const { exitCode, result, stdout } = await startRounds(`${disk.root}/run`, '2', '--saves', saves, '--sd', scratch())
    .finished;
  expect([exitCode, result().outcome, result().cause]).toEqual([4, 'error', `the disk of ${disk.root}/run is full`]);
  expectSaveWhole(saves, stdout);
});

test('a disk that fills in mid-run ends the run, which is readable up to there', async () => {
  const disk = await smallDisk();
  const out = `${disk.root}/run`;
  const { waitFor, finished } = startRounds(out, '0');
  await waitFor('round 3');
  const filling = setInterval(() => disk.fill(), 10);
  const { exitCode, result, stderr, stdout } = await finished.finally(() => clearInterval(filling));
  // The guest or Atoll may meet it first.
  expect([exitCode, result().outcome]).toBeOneOf([
    [1, 'crashed'],
    [4, 'error'],
  ]);
  expect(stderr).toMatch(/the disk of .* is full|fs.NotEnoughFreeSpace/);
  expect(expectReadable(out).length).toBeGreaterThan(0);
  expectSaveWhole(`${out}/saves`, stdout);
});

test('a disk that fills under the saves fails the guest, and keeps its last commit', async () => {
  const disk = await smallDisk();
  const { waitFor, finished } = startRounds(scratch(), '0', '--saves', disk.root);
  await waitFor('round 3');
  // Each commit frees the one before it.
  const filling = setInterval(() => disk.fill(), 10);
  const { exitCode, result, stdout } = await finished.finally(() => clearInterval(filling));
  expect([exitCode, result().cause]).toEqual([1, expect.stringContaining('fs.NotEnoughFreeSpace')]);
  expectSaveWhole(disk.root, stdout);
});
