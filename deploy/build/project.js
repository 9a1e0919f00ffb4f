// Where things are in the package, and how the build runs commands. Needs nothing but Node.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const here = path.dirname(fileURLToPath(import.meta.url));
/** The benchmarks bundle this file into dist/. */
export const root = path.resolve(here, path.basename(here) === 'dist' ? '..' : '../..');
export const dist = path.join(root, 'dist');

/** A failure whose message tells the user all they need. */
export class SetupError extends Error {}

/**
 * The files below some folders whose paths match, sorted and relative to the root.
 * @param {string[]} folders
 * @param {RegExp} pattern
 */
export function findFiles(folders, pattern) {
  return folders
    .filter((folder) => existsSync(path.join(root, folder)))
    .flatMap((folder) =>
      readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => pattern.test(file))
    .sort();
}

/**
 * Runs a command, by default in the root. Its output goes to standard error, which keeps standard output for the guest.
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {Promise<void>}
 */
export function run(command, args, cwd = root) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, stdio: ['ignore', 2, 2] });
    child.on('error', (error) => reject(new SetupError(`cannot run ${command}: ${error.message}`)));
    child.on('exit', (code) => {
      if (code === 0) resolve();
      else reject(new SetupError(`this command failed: ${[command, ...args].join(' ')}`));
    });
  });
}

/**
 * Runs a script's work, and ends the process with one line if set-up fails.
 * @param {() => Promise<void>} work
 */
export async function runScript(work) {
  try {
    await work();
  } catch (error) {
    // An error of the system's names the call, the path and the cause, such as a full disk.
    if (!(error instanceof SetupError || (error instanceof Error && 'syscall' in error))) throw error;
    console.error(`atoll: ${error.message}`);
    process.exit(4);
  }
}
