import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { THUMBNAIL_FOLDER } from '#mesh/run-files';
import { reasonOf, UsageError } from '../errors';
import type { Draft } from '../options/group';
import { MICROPHONE_FILE } from './recording';
import { isWithin } from './request';

/** Every run writes this first, so it marks a folder as a run's. */
export const HOST_LOG = 'atoll.log';

/** All that a run may leave. */
const PRODUCTS = [
  'result.json',
  'guest.log',
  'trace.bin',
  'recording.bin',
  MICROPHONE_FILE,
  'frame.png',
  'audio.wav',
  'crash.txt',
  'screen.txt',
  'screenshots',
  THUMBNAIL_FOLDER,
  'sd',
  'saves',
  HOST_LOG,
];

export function defaultRunFolder(app: string): string {
  const stamp = new Date().toISOString().replaceAll(/[-:]|\..*/g, '');
  return path.join('atoll-runs', `${path.parse(app).name}-${stamp}-${randomBytes(2).toString('hex')}`);
}

/** Removes what an earlier run left, and nothing else. `inputs` are the paths that the user named. */
export function prepareRunFolder({ settings }: Draft, inputs: string[]): void {
  const folder = settings.runFolder;
  const isInput = (product: string): boolean => inputs.some((input) => path.resolve(input) === product);
  const leftovers = PRODUCTS.map((name) => path.join(folder, name)).filter((at) => existsSync(at) && !isInput(at));
  for (const leftover of leftovers) {
    const input = inputs.find((at) => isWithin(leftover, at));
    if (input) throw new UsageError(`a run would replace ${leftover}, which holds ${input}; choose another --out`);
    if (!existsSync(path.join(folder, HOST_LOG))) {
      throw new UsageError(`a run would replace ${leftover}, which no earlier run made; choose another --out`);
    }
  }
  try {
    for (const leftover of leftovers) rmSync(leftover, { recursive: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, HOST_LOG), '');
    const microphone = settings.audio?.microphoneFile;
    if (microphone) copyFileSync(microphone, path.join(folder, MICROPHONE_FILE));
    if (settings.storage) mkdirSync(settings.storage.sdCard, { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot write to the run folder ${folder}: ${reasonOf(error)}`);
  }
}
