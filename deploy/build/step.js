import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { dist, root } from './project.js';

/**
 * Does a build step, unless its outputs exist and its inputs have the content that they had last time.
 * @param {{ name: string, inputs: string[], outputs: string[], isQuiet?: boolean }} step paths are relative to the root
 * @param {() => Promise<unknown>} work
 */
export async function step({ name, inputs, outputs, isQuiet }, work) {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${input}\0`).update(readFileSync(path.resolve(root, input)));
  const digest = hash.digest('hex');
  const stamp = path.join(dist, 'cache', `${name.replaceAll(/\W/g, '-')}.stamp`);
  const isBuilt = [stamp, ...outputs].every((output) => existsSync(path.resolve(root, output)));
  if (isBuilt && readFileSync(stamp, 'utf8') === digest) return;

  if (!isQuiet) console.error(`atoll: building ${name}`);
  rmSync(stamp, { force: true });
  mkdirSync(path.dirname(stamp), { recursive: true });
  await work();
  writeFileSync(stamp, digest);
}
