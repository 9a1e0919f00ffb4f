// Installs the npm and Debian packages that are missing.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { findFiles, root, run, SetupError } from './project.js';

/** @typedef {'run' | 'build' | 'examples' | 'test' | 'lint' | 'bench' | 'containers'} Purpose */

/** An npm that runs this as a script hands down its own flags, such as --global and --dry-run. */
export const NPM_INSTALL = [
  ...['install', '--include=dev', '--ignore-scripts', '--no-global', '--no-dry-run'],
  ...['--no-audit', '--no-fund', '--loglevel=error'],
];

const FOLDERS = ['deploy', 'kernel', 'cpu-core', 'gpu-core', 'services', 'runner', 'gateway', 'test', 'bench'];

/**
 * Any folder may state the Debian packages that it needs, by purpose, in a debian.json. Those for 'run' always count.
 * @param {Purpose[]} purposes
 * @returns {string[]}
 */
export function neededDebianPackages(purposes) {
  const lists = findFiles(FOLDERS, /\/debian\.json$/);
  const names = lists.flatMap((file) => {
    const list = JSON.parse(readFileSync(path.join(root, file), 'utf8'));
    return ['run', ...purposes].flatMap((purpose) => list[purpose] ?? []);
  });
  return [...new Set(names)];
}

/** @param {Purpose[]} purposes */
export async function installDebianPackages(purposes) {
  const needed = neededDebianPackages(purposes);
  const query = spawnSync('dpkg-query', ['--show', '--showformat=${Package} ${db:Status-Status}\n', ...needed]);
  if (query.error) {
    console.error(`atoll: this is not Debian; make sure that the equivalents are installed of: ${needed.join(' ')}`);
    return;
  }
  const states = query.stdout.toString().split('\n');
  const missing = needed.filter((name) => !states.includes(`${name} installed`));
  if (missing.length === 0) return;

  const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing.join(' ')}`;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && spawnSync('sudo', ['--non-interactive', 'true']).status !== 0) {
    throw new SetupError(`Debian packages are missing. Install them with:\n\n  sudo sh -c '${install}'\n`);
  }
  console.error(`atoll: installing ${missing.join(' ')}`);
  const command = ['DEBIAN_FRONTEND=noninteractive', 'sh', '-c', install];
  await (isRoot ? run('env', command) : run('sudo', ['--non-interactive', 'env', ...command]));
}

export async function installNpmPackages() {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = JSON.parse(readFileSync(path.join(root, 'package-lock.json'), 'utf8')).packages;
  const isInstalled = Object.entries(locked).every(([folder, { version, optional }]) => {
    const manifest = path.join(root, folder, 'package.json');
    return optional || (existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version);
  });
  if (isInstalled) return;
  console.error('atoll: installing npm packages');
  // Unlike `npm ci`, this leaves alone what is already right.
  await run('npm', [...NPM_INSTALL, '--no-save']);
}
