// A project that uses Atoll: one program as ESM and as CommonJS, with a misuse that the types must catch.
import { readFileSync } from 'node:fs';
import { buildGuest } from '../harness/guests';

const PROGRAM = `
import { launch, shutDown, type RunResult } from 'atoll';

async function main(): Promise<void> {
  const app = await launch('hello.nro', { settings: { net: 'off' } });
  // @ts-expect-error
  const wrong: number = app.output;
  const result: RunResult = await app.finish();
  await shutDown();
  console.log(result.outcome, result.frames, app.output.trim());
}
void main();
`;

/** What each of the two prints. */
export const CONSUMER_OUTPUT = 'exited 1 Hello from Atoll!\n';

const compilerOptions = { strict: true, module: 'node16', target: 'es2022', types: [] };

export async function consumerFiles() {
  return {
    'package.json': '{ "private": true }',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['esm.mts', 'commonjs.cts'] }),
    'esm.mts': PROGRAM,
    'commonjs.cts': PROGRAM,
    'hello.nro': readFileSync(await buildGuest('examples/hello/hello.c')),
  };
}
