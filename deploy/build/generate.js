// Generated source: types from proto/, and the list of tables, so that adding a sysmodule edits no list.
import { createHash } from 'node:crypto';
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
  writeIfChanged('horizon/catalog.generated.ts', source);
}

/** Names this build by all the source that can change what a run does, so that it is the same on every host. */
export function generateBuildId() {
  const folders = ['proto', 'horizon', 'mesh', 'kernel', 'cpu-core', 'gpu-core', 'services', 'runner'];
  const sources = findFiles(folders, /^(?!proto\/generated\/).*(?<!\.test|\.generated)\.\w+$/);
  const hash = createHash('sha256');
  for (const file of [...sources, 'package.json', 'package-lock.json'].filter((at) => existsSync(path.join(root, at))))
    hash.update(`${file}\0`).update(readFileSync(path.join(root, file)));
  const { version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const id = `${version}+${hash.digest('hex').slice(0, 12)}`;
  writeIfChanged('runner/farm/build.generated.ts', `export const BUILD: string = '${id}';\n`);
}

/**
 * @param {string} file relative to the root
 * @param {string} source
 */
function writeIfChanged(file, source) {
  const target = path.join(root, file);
  if (!existsSync(target) || readFileSync(target, 'utf8') !== source) writeFileSync(target, source);
}
