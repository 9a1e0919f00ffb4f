// The README's two commands, on the last commit, in Debian with only Node in it.
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { run } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { BARE, bareMachines, OFFLINE } from './bare-machine';
import { succeed } from './commands';

/** Arguments for `npm test`, such as a few files in place of all. */
const TESTS = process.env.ATOLL_CHECK_TESTS ?? '';

/** Some tests make network namespaces and mount small disks, and the browser wants its usual shared memory. */
const AS_HOST = ['--privileged', '--init', '--shm-size', '1g', '--pids-limit', '-1'];

const machines = await bareMachines({});
let started: string;

afterAll(() => machines.remove());

test('npm start', async () => {
  await succeed(['git', 'archive', '--prefix', 'atoll/', '--output', path.join(machines.given, 'atoll.tar'), 'HEAD']);
  const { stdout, image } = await machines.change(BARE, 'tar -xf /given/atoll.tar -C /; cd /atoll; npm start');
  started = image;
  const local = await run(await buildGuest('examples/hello/hello.c'));
  expect(local.stdout).not.toBe('');
  expect(stdout).toContain(local.stdout);
});

test('npm test', async () => {
  // The half of it that installs packages goes first, so that the tests themselves have no network.
  const { image } = await machines.change(started, 'cd /atoll; node deploy/setup.js --for test');
  const { stdout } = await machines.run(image, `cd /atoll; NO_COLOR=1 npm test -- ${TESTS}`, [...OFFLINE, ...AS_HOST]);
  console.log(stdout.slice(stdout.lastIndexOf('Test Files')));
  expect(stdout).toMatch(/Tests +\d+ passed/);
});
