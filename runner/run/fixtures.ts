import { chmodSync, cpSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { reasonOf, UsageError } from '../errors';
import { isWithin } from './request';

/** Host files or folders, by their place below some root. */
export type Fixtures = Record<string, string>;

const OWNER_WRITE = 0o200;

/** Copies, so that a guest never changes the originals, and can change a copy of one that is read-only. */
export function copyFixtures(fixtures: Fixtures, root: string): void {
  for (const [place, source] of Object.entries(fixtures)) {
    const target = path.join(root, place.replace(/^sdmc:/i, '').replaceAll('\\', '/'));
    if (!isWithin(root, target)) throw new UsageError(`${place} is outside the card`);
    try {
      cpSync(source, target, { recursive: true, dereference: true });
    } catch (error) {
      throw new UsageError(`cannot copy ${source}: ${reasonOf(error)}`);
    }
    const below = statSync(target).isDirectory() ? readdirSync(target, { recursive: true, encoding: 'utf8' }) : [];
    for (const file of [target, ...below.map((name) => path.join(target, name))])
      chmodSync(file, statSync(file).mode | OWNER_WRITE);
  }
}
