// What `npm pack` makes, unpacked away from the checkout. install.check.ts also installs it and builds its native code.
import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { dependencyPath, packageRoot } from '#mesh/installation';
import { findFiles } from '../../deploy/build/project.js';
import { READY_FILE } from '../../runner/bin/ready.cjs';
import { scratch } from '../harness/atoll';
import { succeed } from './commands';
import { CONSUMER_OUTPUT, consumerFiles } from './consumer';

const project = scratch(await consumerFiles());
const installed = path.join(project, 'node_modules/atoll');
let packed: string[];

beforeAll(async () => {
  const { stdout } = await succeed(['npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', project]);
  const [{ filename, files }] = JSON.parse(stdout);
  packed = files.map((file: { path: string }) => file.path);
  mkdirSync(installed, { recursive: true });
  await succeed(['tar', '-xzf', path.join(project, filename), '-C', installed, '--strip-components', '1']);
  for (const built of ['dist/native', READY_FILE])
    cpSync(path.join(packageRoot, built), path.join(installed, built), { recursive: true });
});

test('it has every bundle and all source of the build, and nothing of this machine', () => {
  const services = readdirSync(path.join(packageRoot, 'services')).filter((name) => name !== 'runtime');
  const folders = ['proto/atoll', 'horizon', 'mesh', 'kernel', 'cpu-core', 'gpu-core', 'services', 'runner', 'gateway'];
  const wanted = [
    ...services.map((name) => `dist/services/${name}.cjs`),
    ...findFiles([...folders, 'deploy/build'], /(?<!\.test|\.generated)\.\w+$/),
    ...['dist/gateway.cjs', 'dist/page/index.html', 'buf.gen.yaml', 'buf.yaml', 'tsconfig.json', 'LICENSE'],
  ];
  expect(wanted.filter((file) => !packed.includes(file))).toEqual([]);
  expect(packed.filter((file) => /\.(node|so|nro|test\.ts)$|^(test|bench|dist\/(cache|bench))\b/.test(file))).toEqual(
    [],
  );
});

test('the command and the library work from it, with types, as ESM and as CommonJS', async () => {
  const node = async (...args: string[]) => (await succeed([process.execPath, ...args], { cwd: project })).stdout;
  expect(await node('node_modules/atoll/runner/bin/atoll.js', 'run', 'hello.nro', '--net', 'off')).toBe(
    'Hello from Atoll!\n',
  );
  await node(dependencyPath('typescript/bin/tsc'));
  for (const program of ['esm.mjs', 'commonjs.cjs']) expect(await node(program)).toBe(CONSUMER_OUTPUT);
});

test("the library's entry passes on every export", () => {
  const require = createRequire(import.meta.url);
  expect(Object.keys(require('atoll')).sort()).toEqual(Object.keys(require('../../dist/runner/library.cjs')).sort());
});
