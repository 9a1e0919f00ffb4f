// Containers of the base image, which is Debian with only Node in it.
import { randomBytes } from 'node:crypto';
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { scratch, type Files } from '../harness/atoll';
import { attempt, ENGINE, succeed } from './commands';

export const BARE = process.env.ATOLL_BASE_IMAGE ?? 'node:20-bookworm-slim';
export const AS_USER = ['--user', '1234:1234', '--env', 'HOME=/tmp/home'];
export const OFFLINE = ['--network', 'none'];

/** Every container finds these files in /given, and a clone of the last commit in /given/atoll.git. */
export async function bareMachines(files: Files) {
  const given = scratch(files);
  chmodSync(given, 0o755);
  await succeed(['git', 'clone', '--quiet', '--bare', '--no-hardlinks', '.', path.join(given, 'atoll.git')]);
  const images: string[] = [];
  const command = (image: string, script: string, flags: string[]) => [
    ...[ENGINE, 'run', '--volume', `${given}:/given:ro`, ...flags],
    ...(flags.includes('--network') ? [] : ['--network', 'host']),
    ...[image, 'bash', '-euo', 'pipefail', '-c', script],
  ];
  return {
    given,
    attempt: (image: string, script: string, flags: string[] = []) =>
      attempt(command(image, script, ['--rm', ...flags])),
    run: (image: string, script: string, flags: string[] = []) => succeed(command(image, script, ['--rm', ...flags])),
    /** Runs a script that must succeed, and keeps the machine that it leaves as an image. */
    async change(image: string, script: string, flags: string[] = []) {
      const name = `atoll-check-${randomBytes(4).toString('hex')}`;
      try {
        const ended = await succeed(command(image, script, ['--name', name, ...flags]));
        await succeed([ENGINE, 'commit', name, `localhost/${name}`]);
        images.unshift(`localhost/${name}`);
        return { ...ended, image: images[0]! };
      } finally {
        await attempt([ENGINE, 'rm', name]);
      }
    },
    async remove() {
      for (const image of images) await succeed([ENGINE, 'rmi', image]);
    },
  };
}
