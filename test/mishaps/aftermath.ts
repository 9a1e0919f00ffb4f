// What must hold of the files of test/stored/rounds.c, however its run has ended.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { WavReader } from '#horizon/formats/wav';
import { decodeCall } from '../../runner/trace/decode';
import { readCalls } from '../../runner/trace/read';

/** Each file is either absent or opens. Returns the calls of the trace. */
export function expectReadable(folder: string) {
  const ifThere = (name: string, open: (data: Buffer) => unknown) => {
    if (existsSync(path.join(folder, name)))
      expect(() => open(readFileSync(path.join(folder, name))), name).not.toThrow();
  };
  ifThere('result.json', (data) => JSON.parse(String(data)));
  ifThere('frame.png', (data) => PNG.sync.read(data));
  ifThere('audio.wav', (data) => new WavReader((to, at) => data.copy(to, 0, Math.min(at, data.length)), data.length));
  return existsSync(path.join(folder, 'trace.bin')) ? [...readCalls(folder)].map(decodeCall) : [];
}

/** The save is as of one commit, and of none before the last that the guest has announced. */
export function expectSaveWhole(saves: string, output: string): void {
  const announced = Number([...output.matchAll(/^round (\d+)$/gm)].at(-1)?.[1] ?? 0);
  const at = (...names: string[]) => path.join(saves, '0000000000000001', ...names);
  const { commit = 0 } = existsSync(at('save.json')) ? JSON.parse(readFileSync(at('save.json'), 'utf8')) : {};
  expect(commit).toBeGreaterThanOrEqual(announced);
  for (const name of commit ? ['round.txt', 'copy/round.txt'] : [])
    expect(readFileSync(at(`commit-${commit}`, name), 'utf8')).toBe(String(commit).padStart(6, '0'));
}
