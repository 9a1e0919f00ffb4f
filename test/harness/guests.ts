// The two kinds of guest that tests write: C programs on examples/runtime/, and scripts on nx.js.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { dependencyPath, packageRoot } from '#mesh/installation';
import { buildGuest } from '../../deploy/build/guest.js';
import { run, startRun, type Run, type RunOptions } from './atoll';

export { buildGuest };

export const NXJS = path.join(path.dirname(dependencyPath('@nx.js/nro/package.json')), 'dist/nxjs.nro');

/** `source` is a C file, relative to the root. */
export async function runGuest(source: string, options?: RunOptions): Promise<Run> {
  return run(await buildGuest(source), options);
}

/** For a C guest that uses check.h. */
export function expectChecksPass({ lines, result, stderr }: Run): void {
  expect(lines.filter((line) => line.startsWith('FAIL'))).toEqual([]);
  expect(result.outcome, stderr).toBe('exited');
  expect(lines).toContainEqual(expect.stringMatching(/^[1-9]\d* checks, 0 failed$/));
}

/** Starts nx.js on a script as it stands. */
export function startScript(script: string, options: RunOptions = {}) {
  return startRun(NXJS, { ...options, sd: { ...options.sd, 'nxjs.js': script } });
}

/**
 * Starts nx.js on the body of an async function, which may use the helpers of script-prelude.js. The guest exits when
 * the body is done, and `value` is what it returned, through JSON. If it throws, so does `finished`.
 */
export function startEvaluating(body: string, options?: RunOptions) {
  const prelude = readFileSync(path.join(packageRoot, 'test/harness/script-prelude.js'), 'utf8');
  const started = startScript(`${prelude}\nglobalThis.evaluate(async () => {\n${body}\n});`, options);
  const finished = started.finished.then((ended) => {
    expect(ended.result.outcome, ended.stderr).toBe('exited');
    const { value, error } = JSON.parse(readFileSync(path.join(ended.card, 'evaluated.json'), 'utf8'));
    if (error) throw new Error(`the guest's script threw ${error}`);
    return { ...ended, value };
  });
  return { ...started, finished };
}

export function evaluate(body: string, options?: RunOptions) {
  return startEvaluating(body, options).finished;
}
