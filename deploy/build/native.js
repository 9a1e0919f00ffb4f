// Each folder named native/ that has an addon.json becomes dist/native/<name>.node.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { dist, findFiles, root, run, SetupError } from './project.js';
import { step } from './step.js';

export const NATIVE_FOLDERS = ['mesh', 'kernel', 'cpu-core', 'gpu-core', 'services'];

function nodeHeaders() {
  const prefixes = [path.resolve(process.execPath, '../..'), '/usr', '/usr/local'];
  const folder = prefixes.map((prefix) => `${prefix}/include/node`).find((at) => existsSync(`${at}/node_api.h`));
  if (!folder)
    throw new SetupError("Node's headers are missing. Install them with:\n\n  sudo apt-get install libnode-dev\n");
  return folder;
}

/** @param {string} manifest an addon.json: `{ name, libraries?, flags? }` */
async function buildAddon(manifest) {
  /** @type {{ name: string, libraries?: string[], flags?: string[] }} */
  const { name, libraries = [], flags = [] } = JSON.parse(readFileSync(path.join(root, manifest), 'utf8'));
  const sources = findFiles([path.dirname(manifest)], /\.cpp$/);
  const headers = findFiles([...new Set([path.dirname(manifest), 'mesh/native'])], /\.h$/);
  const output = `dist/native/${name}.node`;
  const inputs = [manifest, ...sources, ...headers, 'deploy/build/native.js'];
  await step({ name: `${name}.node`, inputs, outputs: [output] }, () => {
    const addonApi = path.dirname(createRequire(import.meta.url).resolve('node-addon-api/package.json'));
    return run(process.env.CXX ?? 'g++', [
      ...['-std=c++20', '-O2', '-fPIC', '-shared', '-fvisibility=hidden', '-pthread', '-Wall', '-Wextra'],
      ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-isystem', nodeHeaders(), '-isystem', addonApi, '-I.'],
      ...[...flags, ...sources, '-o', output, ...libraries.map((library) => `-l${library}`)],
    ]);
  });
}

export async function buildAddons() {
  mkdirSync(path.join(dist, 'native'), { recursive: true });
  await Promise.all(findFiles(NATIVE_FOLDERS, /\/native\/addon\.json$/).map(buildAddon));
}
