// Generated source: types from proto/, and the list of tables, so that adding a sysmodule edits no list.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findFiles, root, run } from './project.js';
import { step } from './step.js';

export async function generateProtobufTypes() {
  const inputs = [...findFiles(['proto'], /\.proto$/), 'buf.gen.yaml', 'package-lock.json'];
  await step({ name: 'protobuf types', inputs, outputs: ['proto/generated'] }, () =>
    run('node_modules/.bin/buf', ['generate']),
  );
}

export function generateCatalog() {
  /** @param {string} file */
  const specifier = (file) => `'./${path.relative('horizon', file).replace(/\.ts$/, '')}'`;
  const tables = findFiles(['horizon/sysmodules'], /\/sysmodule\.ts$/);
  const results = findFiles(['horizon/results'], /\/[\w-]+\.ts$/);
  const source = [
    '// Generated from the folders sysmodules/ and results/.',
    ...results.map((file) => `import ${specifier(file)};`),
    ...tables.map((file, index) => `import table${index} from ${specifier(file)};`),
    `export const tables = [${tables.map((_, index) => `table${index}`).join(', ')}];`,
    '',
  ].join('\n');
  const target = path.join(root, 'horizon/catalog.generated.ts');
  if (!existsSync(target) || readFileSync(target, 'utf8') !== source) writeFileSync(target, source);
}
