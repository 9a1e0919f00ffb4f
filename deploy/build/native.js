// Each folder named native/ that has an addon.json becomes dist/native/<name>.node.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { dist, findFiles, root, run, SetupError } from './project.js';
import { step } from './step.js';

export const NATIVE_FOLDERS = ['mesh', 'kernel', 'cpu-core', 'gpu-core', 'services'];

export function addonApiFolder() {
  return path.dirname(createRequire(import.meta.url).resolve('node-addon-api/package.json'));
}

function nodeHeaders() {
  const prefixes = [path.resolve(process.execPath, '../..'), '/usr', '/usr/local'];
  const folder = prefixes.map((prefix) => `${prefix}/include/node`).find((at) => existsSync(`${at}/node_api.h`));
  if (!folder)
    throw new SetupError("Node's headers are missing. Install them with:\n\n  sudo apt-get install libnode-dev\n");
  return folder;
}

/**
 * @param {string} manifest an addon.json: `{ name, libraries?, flags? }`
 * @param {string} folder in dist/
 * @param {string[]} moreFlags
 */
async function buildAddon(manifest, folder, moreFlags) {
  /** @type {{ name: string, libraries?: string[], flags?: string[] }} */
  const { name, libraries = [], flags = [] } = JSON.parse(readFileSync(path.join(root, manifest), 'utf8'));
  const sources = findFiles([path.dirname(manifest)], /\.cpp$/);
  const headers = findFiles([...new Set([path.dirname(manifest), 'mesh/native'])], /\.h$/);
  const output = `dist/${folder}/${name}.node`;
  const inputs = [manifest, ...sources, ...headers, 'deploy/build/native.js'];
  await step({ name: `${folder}/${name}.node`, inputs, outputs: [output] }, () => {
    return run(process.env.CXX ?? 'g++', [
      ...['-std=c++20', '-O2', '-fPIC', '-shared', '-fvisibility=hidden', '-pthread', '-Wall', '-Wextra'],
      ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-isystem', nodeHeaders(), '-isystem', addonApiFolder(), '-I.'],
      ...[...flags, ...moreFlags, ...sources, '-o', output, ...libraries.map((library) => `-l${library}`)],
    ]);
  });
}

/** @param {string[]} moreFlags */
export async function buildAddons(folder = 'native', moreFlags = []) {
  mkdirSync(path.join(dist, folder), { recursive: true });
  const manifests = findFiles(NATIVE_FOLDERS, /\/native\/addon\.json$/);
  await Promise.all(manifests.map((manifest) => buildAddon(manifest, folder, moreFlags)));
}
