import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import { WavError, WavReader } from '#horizon/formats/wav';
import { AudioSettings } from '#proto/audio';
import { reasonOf, UsageError } from '../errors';
import type { OptionGroup } from './group';

function checkWav(name: string): void {
  // Opening a pipe would wait for its writer.
  if (!statSync(name).isFile()) throw new WavError('is not a file');
  const file = openSync(name, 'r');
  try {
    new WavReader((data, offset) => readSync(file, data, 0, data.length, offset), fstatSync(file).size);
  } finally {
    closeSync(file);
  }
}

export const audioOptions: OptionGroup<{ microphone?: string }> = {
  options: () => [new Option('--microphone <file>', 'a WAV file for the microphone to hear (default: silence)')],
  apply({ microphone }, { settings }) {
    if (microphone === undefined) return;
    try {
      checkWav(microphone);
    } catch (error) {
      const cause = error instanceof WavError ? error.message : `cannot be read: ${reasonOf(error)}`;
      throw new UsageError(`--microphone ${microphone} ${cause}`);
    }
    settings.audio = AudioSettings.create({ microphoneFile: path.resolve(microphone) });
  },
};
