// Installs Atoll into an empty project in each way that docs/install.md names, starting from a bare machine.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { run, type Run } from '../harness/atoll';
import { AS_USER, BARE, bareMachines, OFFLINE } from './bare-machine';
import { succeed } from './commands';
import { CONSUMER_OUTPUT, consumerFiles } from './consumer';

const { typescript } = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8')).devDependencies;
const files = await consumerFiles();
const machines = await bareMachines(files);

const RUN = `npx --no atoll run hello.nro --net off --out /tmp/run; node -p 'require("/tmp/run/result.json").digest'; rm -r /tmp/run`;
const NEW_PROJECT = (folder: string) => `mkdir ${folder}; cd ${folder}; cp /given/{${Object.keys(files)}} .`;
const INSTALL = (folder: string, what: string) =>
  `${NEW_PROJECT(folder)}; npm install ${what} typescript@${typescript} >&2; npx --no tsc`;
/** Both at once, as the workers of a test runner would. */
const USE_LIBRARY = 'node esm.mjs & node commonjs.cjs; wait $!';
const GIT_URL = 'git+file:///tmp/home/atoll.git';
/** Git reads no repository of another user's. */
const OWN_REPOSITORY = 'mkdir -p /tmp/home; cp -r /given/atoll.git /tmp/home';

let tarball: string;
let local: Run;
/** A machine with the Debian packages that Atoll needs, and git. */
let equipped: string;

const commandOutput = () => `${local.stdout}${local.result.digest}\n`;
const LIBRARY_OUTPUT = CONSUMER_OUTPUT.repeat(2);

beforeAll(async () => {
  await succeed(['npm', 'pack', '--pack-destination', machines.given]);
  tarball = `/given/${readdirSync(machines.given).find((name) => name.endsWith('.tgz'))}`;
  local = await run(path.join(machines.given, 'hello.nro'), { flags: ['--net', 'off'] });
});

afterAll(() => machines.remove());

test('from the tarball, a user without root is told which Debian packages to ask for', async () => {
  const { exitCode, output } = await machines.attempt(BARE, `${INSTALL('/tmp/project', tarball)}; ${RUN}`, AS_USER);
  expect(exitCode, output).toBe(4);
  expect(output).toMatch(/Debian packages are missing.*\s+sudo .*apt-get install .*nats-server/);
});

test('from the tarball, root needs nothing but Node', async () => {
  const git = 'apt-get install -y -qq --no-install-recommends git >&2';
  const script = `${INSTALL('/project', tarball)}; ${RUN}; ${USE_LIBRARY}; ${git}`;
  const { stdout, image } = await machines.change(BARE, script);
  equipped = image;
  expect(stdout).toBe(commandOutput() + LIBRARY_OUTPUT);
});

test('once it is set up, any user runs it from a read-only disk with no network', async () => {
  const flags = [...AS_USER, ...OFFLINE, '--read-only', '--tmpfs', '/tmp'];
  const { stdout, output } = await machines.run(equipped, `cd /project; ${RUN}`, flags);
  expect(stdout).toBe(commandOutput());
  expect(output).not.toContain('building');
});

test("without install scripts and on a read-only disk, it is set up in the user's cache", async () => {
  const { image } = await machines.change(equipped, INSTALL('/fixed', `--ignore-scripts ${tarball}`));
  const flags = [...AS_USER, ...OFFLINE, '--read-only', '--tmpfs', '/tmp:exec'];
  const refused = await machines.attempt(image, `cd /fixed; XDG_CACHE_HOME=/cache ${RUN}`, flags);
  expect(refused).toMatchObject({ exitCode: 4, output: expect.stringContaining('set XDG_CACHE_HOME to a folder') });

  const script = `${NEW_PROJECT('/tmp/project')}; cp /fixed/*js .; ln -s /fixed/node_modules; ${USE_LIBRARY}; ${RUN}`;
  const { stdout, output } = await machines.run(image, script, flags);
  expect(stdout).toBe(LIBRARY_OUTPUT + commandOutput());
  expect(output.match(/is read-only, so Atoll is set up in \/tmp\/home\/\.cache\/atoll/g)).toHaveLength(1);
});

test.each([
  ['with', ''],
  ['without', '--ignore-scripts'],
])('from a git URL, %s install scripts, as a user', async (_, flag) => {
  const script = `${OWN_REPOSITORY}; ${INSTALL('/tmp/project', `${flag} ${GIT_URL}`)}; ${RUN}; ${USE_LIBRARY}`;
  expect((await machines.run(equipped, script, AS_USER)).stdout).toBe(commandOutput() + LIBRARY_OUTPUT);
});
