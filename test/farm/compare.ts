import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { CaseReport } from '../../runner/suite/case-report';

/** These hold wall times, PIDs or the host's paths. */
const PARTICULAR = ['result.json', 'atoll.log', 'trace.bin', 'recording.bin'];

function contentOf(runFolder: string) {
  const describe = (name: string, file = path.join(runFolder, name)) =>
    statSync(file).isDirectory() || PARTICULAR.includes(name)
      ? name
      : `${name} ${createHash('sha256').update(readFileSync(file)).digest('hex')}`;
  return readdirSync(runFolder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => describe(name));
}

/** All of a report and its run folders that must not depend on where the cases ran. */
export function essenceOf({ out, cases }: { out: string; cases: CaseReport[] }) {
  const essence = cases.map(({ wallTimeMs, farm, runs, ...identity }) => ({
    ...identity,
    runs: runs.map(({ result, ...run }) => {
      const { wallTimeMs, processes, restarts, ...facts } = result ?? {};
      return { ...run, facts, files: result && contentOf(run.runFolder) };
    }),
  }));
  return JSON.parse(JSON.stringify(essence).replaceAll(out, 'OUT'));
}
