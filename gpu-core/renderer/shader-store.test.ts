import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ShaderStore } from './shader-store';

const shader = { features: ['shaderFloat64'], spirv: Uint32Array.of(9, 0x07230203, 1, 2).subarray(1) };

function newFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'atoll-shaders-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a later run finds a shader by its key alone', () => {
  const folder = path.join(newFolder(), 'cache');
  new ShaderStore(folder).save('one', shader);
  expect(new ShaderStore(folder).load('one')).toEqual(shader);
  expect(new ShaderStore(folder).load('other')).toBeUndefined();
});

test('a damaged file is a miss, and the next save mends it', () => {
  const folder = newFolder();
  const store = new ShaderStore(folder);
  store.save('one', shader);
  const file = path.join(folder, readdirSync(folder)[0]!);
  writeFileSync(file, readFileSync(file).subarray(0, -4));
  expect(store.load('one')).toBeUndefined();
  store.save('one', shader);
  expect(store.load('one')).toEqual(shader);
});

test('a folder that cannot be made only means misses', () => {
  const file = path.join(newFolder(), 'file');
  writeFileSync(file, '');
  const store = new ShaderStore(path.join(file, 'cache'));
  store.save('one', shader);
  expect(store.load('one')).toBeUndefined();
});
