// Installs the npm and Debian packages that are missing.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { findFiles, root, run, SetupError } from './project.js';

/** @typedef {'run' | 'test' | 'lint' | 'bench'} Purpose */

/**
 * Any folder may state the Debian packages that it needs, by purpose, in a debian.json.
 * @param {Purpose} purpose
 * @returns {string[]}
 */
function neededDebianPackages(purpose) {
  const lists = findFiles(['deploy', 'cpu-core', 'gpu-core', 'services', 'test', 'bench'], /\/debian\.json$/);
  const names = lists.flatMap((file) => {
    const list = JSON.parse(readFileSync(path.join(root, file), 'utf8'));
    return [...(list.run ?? []), ...(list[purpose] ?? [])];
  });
  return [...new Set(names)];
}

/** @param {Purpose} purpose */
export async function installDebianPackages(purpose) {
  const needed = neededDebianPackages(purpose);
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
  await run('npm', [
    'install',
    '--no-save',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
