// Native code is built on the machine that runs it, at the first use, so that no install script has to have run.
const fs = require('node:fs');
const path = require('node:path');

const PACKAGE_ROOT = path.join(__dirname, '../..');
/** Written last by a set-up that has succeeded. */
const READY_FILE = 'dist/cache/ready';

function isPackageWritable() {
  try {
    fs.accessSync(PACKAGE_ROOT, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where a package that cannot be written to has its copy. Installing the package again gives another name. */
function privateRoot() {
  const { ino, ctimeMs } = fs.statSync(path.join(PACKAGE_ROOT, 'package.json'));
  const caches = process.env.XDG_CACHE_HOME || path.join(require('node:os').homedir(), '.cache');
  return path.resolve(caches, 'atoll', `${ino}-${Math.round(ctimeMs)}`);
}

/** @param {string} root */
function setUp(root) {
  try {
    fs.mkdirSync(root, { recursive: true });
    fs.accessSync(root, fs.constants.W_OK);
  } catch {
    throw new Error(`neither ${PACKAGE_ROOT} nor ${root} can be written to; set XDG_CACHE_HOME to a folder that can`);
  }
  // The workers of a test runner all come here at once.
  const command = [root, process.execPath, path.join(PACKAGE_ROOT, 'deploy/install.js'), root];
  const { error, status } = require('node:child_process').spawnSync('flock', command, { stdio: ['ignore', 2, 2] });
  if (error) throw new Error(`cannot run flock, which is in util-linux: ${error.message}`);
  if (status !== 0) throw new Error('Atoll is not set up, for the reason above');
}

/** The folder from which Atoll runs, which is set up first if it has not been. */
function readyRoot() {
  if (fs.existsSync(path.join(PACKAGE_ROOT, READY_FILE))) return PACKAGE_ROOT;
  const root = isPackageWritable() ? PACKAGE_ROOT : privateRoot();
  if (!fs.existsSync(path.join(root, READY_FILE))) setUp(root);
  return root;
}

module.exports = { READY_FILE, readyRoot };
