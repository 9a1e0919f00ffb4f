import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { coverage } from '#horizon/coverage';
import { packageRoot } from '#mesh/installation';

test('every SVC that is called full is made by some guest test', () => {
  const folder = path.join(packageRoot, 'test');
  const code = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[ch]$/.test(file) && !file.includes('fuzz'))
    .map((file) => readFileSync(path.join(folder, file), 'utf8').replace(/\/\/.*/g, ''))
    .join('\n');
  const full = coverage().filter(({ module, support }) => module === 'kernel' && support === 'full');
  const isMade = (name: string) => new RegExp(`\\b[A-Z_]+\\((\\w+, )?${name}[,)]`).test(code);
  expect(full.map(({ name }) => name).filter((name) => !isMade(name))).toEqual([]);
});
