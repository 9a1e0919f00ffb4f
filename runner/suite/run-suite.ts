import path from 'node:path';
import { ConsolePool, sideBySide } from '../console/pool';
import { ExitCode, UsageError } from '../errors';
import { Terminal } from '../run/terminal';
import { loadSuite } from './load';
import { failuresOf, tally, writeReports } from './reports';
import { runCase, type CaseReport } from './run-case';

export interface SuiteOptions {
  out: string;
  jobs: number;
  filter?: string[];
  update?: boolean;
}

function describe(report: CaseReport): string {
  const indented = (text: string, depth: number): string => text.replaceAll(/^/gm, ' '.repeat(depth));
  const failures = failuresOf(report).flatMap(({ message, detail, pictures }) => [
    indented(message, 6),
    ...(detail ? [indented(detail.trimEnd(), 8)] : []),
    ...(pictures?.difference ? [indented(`see ${path.relative('.', pictures.difference)}`, 8)] : []),
  ]);
  const updates = report.runs.flatMap(({ updated }) =>
    updated.map((file) => indented(`wrote ${path.relative('.', file)}`, 6)),
  );
  const place = report.passed ? '' : `, ${report.file}:${report.line}`;
  return [
    `${report.passed ? 'ok  ' : 'FAIL'}  ${report.name} (${report.wallTimeMs} ms${place})`,
    ...failures,
    ...updates,
    '',
  ].join('\n');
}

/** Returns the exit code. */
export async function runSuite(file: string, { out, jobs, filter, update }: SuiteOptions): Promise<number> {
  const isChosen = (name: string): boolean =>
    filter?.some((text) => name.toLowerCase().includes(text.toLowerCase())) ?? true;
  const cases = loadSuite(file).filter(({ name }) => isChosen(name));
  if (cases.length === 0) throw new UsageError(`no case of ${file} has ${filter?.join(' or ')} in its name`);

  const [terminal, start] = [new Terminal(), performance.now()];
  const context = { pool: new ConsolePool(), outFolder: out, written: update ? new Set<string>() : undefined };
  let done = 0;
  terminal.status(`0 of ${cases.length} cases`);
  const reports = await sideBySide(cases, jobs, async (one) => {
    const report = await runCase(one, context);
    terminal.output(describe(report));
    terminal.status(`${++done} of ${cases.length} cases`);
    return report;
  }).finally(() => context.pool.stop());

  writeReports(out, file, reports, Math.round(performance.now() - start));
  const { passed, failed } = tally(reports);
  terminal.output(`\n${passed} passed, ${failed} failed\n`);
  console.error(`atoll: the report is ${path.join(out, 'report.html')}`);
  return failed > 0 ? ExitCode.Failure : ExitCode.Success;
}
