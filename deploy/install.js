// Usage: node deploy/install.js [FOLDER]
// Makes the package ready to run, with no examples or test tools: in place, or as a copy in FOLDER.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { READY_FILE } from '../runner/bin/ready.cjs';
import { buildJavaScript, markReady } from './build/all.js';
import { addonApiFolder, buildAddons } from './build/native.js';
import { installDebianPackages, installNpmPackages, NPM_INSTALL } from './build/packages.js';
import { dist, root, run, runScript } from './build/project.js';

/** npm packs no lock file. */
const isCheckout = existsSync(path.join(root, 'package-lock.json'));

/**
 * Unlike `cpSync`, this makes a copy that can be written to.
 * @param {string} from
 * @param {string} to
 */
function copyTree(from, to) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.name === 'node_modules' || entry.name === '.git') continue;
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) copyTree(source, target);
    else writeFileSync(target, readFileSync(source));
  }
}

/** @param {string} folder */
async function installCopy(folder) {
  // Another process may have done it while this one waited for the lock.
  if (existsSync(path.join(folder, READY_FILE))) return;
  console.error(`atoll: ${root} is read-only, so Atoll is set up in ${folder}`);
  copyTree(root, folder);
  if (!isCheckout) copyTree(addonApiFolder(), path.join(folder, 'node_modules/node-addon-api'));
  await run(process.execPath, ['deploy/install.js'], folder);
}

/** Does what npm has skipped, for a git URL with scripts off. Bundlers treat source in node_modules/ differently. */
async function prepareElsewhere() {
  const folder = mkdtempSync(path.join(tmpdir(), 'atoll-build-'));
  try {
    console.error('atoll: npm has not prepared this package, so its build tools are fetched for the while');
    copyTree(root, folder);
    await run('npm', [...NPM_INSTALL, '--package-lock', '--save'], folder);
    await run(process.execPath, ['deploy/prepare.js'], folder);
    copyTree(path.join(folder, 'dist'), `${dist}.part`);
    rmSync(dist, { recursive: true, force: true });
    renameSync(`${dist}.part`, dist);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function installInPlace() {
  await installDebianPackages(['build']);
  if (isCheckout) await installNpmPackages().then(buildJavaScript);
  else if (!existsSync(path.join(dist, 'runner.cjs'))) await prepareElsewhere();
  await buildAddons();
  markReady();
}

const folder = path.resolve(process.argv[2] ?? root);
await runScript(() => (folder === root ? installInPlace() : installCopy(folder)));
