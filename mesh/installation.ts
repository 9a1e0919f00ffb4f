// The files of the installed package, for code that runs from a bundle or, in tests, from source.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  const isRoot = existsSync(path.join(folder, 'package.json')) || folder === path.dirname(folder);
  return isRoot ? folder : findRoot(path.dirname(folder));
}

export const packageRoot = findRoot(path.dirname(fileURLToPath(import.meta.url)));

const requireFromRoot = createRequire(path.join(packageRoot, 'package.json'));

/** ATOLL_ADDONS names another build of them in dist/, as deploy/sanitize.js makes. */
export function addonPath(name: string): string {
  return path.join(packageRoot, 'dist', process.env.ATOLL_ADDONS ?? 'native', `${name}.node`);
}

/** Loads the addon that an addon.json names. The caller states its type. */
export function loadAddon(name: string): unknown {
  return requireFromRoot(addonPath(name));
}

/** The path of a file in an npm dependency, such as `some-font/regular.ttf`. */
export function dependencyPath(specifier: string): string {
  return requireFromRoot.resolve(specifier);
}
