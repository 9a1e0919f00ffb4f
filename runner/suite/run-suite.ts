import path from 'node:path';
import { ExitCode, UsageError } from '../errors';
import type { Terminal } from '../run/terminal';
import type { Venue } from '../run/venue';
import { assignmentOf, reportCase, type CaseReport } from './case-report';
import { loadSuite, type Case } from './load';
import { failuresOf, tally, writeReports } from './reports';

export interface SuiteRun {
  file: string;
  cases: Case[];
  out: string;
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
  const source = report.farm?.isCached ? ', cached' : '';
  return [
    `${report.passed ? 'ok  ' : 'FAIL'}  ${report.name} (${report.wallTimeMs} ms${source}${place})`,
    ...failures,
    ...updates,
    '',
  ].join('\n');
}

export function chooseCases(file: string, filter: string[] | undefined): Case[] {
  const isChosen = (name: string): boolean =>
    filter?.some((text) => name.toLowerCase().includes(text.toLowerCase())) ?? true;
  const cases = loadSuite(file).filter(({ name }) => isChosen(name));
  if (cases.length === 0) throw new UsageError(`no case of ${file} has ${filter?.join(' or ')} in its name`);
  return cases;
}

/** Returns the exit code. */
export async function runSuite(
  { file, cases, out, update }: SuiteRun,
  venue: Pick<Venue, 'run'>,
  terminal: Terminal,
): Promise<number> {
  const start = performance.now();
  const context = { outFolder: out, written: update ? new Set<string>() : undefined };
  const assignments = cases.map((one) => assignmentOf(one, context));
  const reports: CaseReport[] = [];
  let done = 0;
  terminal.status(`0 of ${cases.length} cases`);
  await venue.run(assignments, (index, delivery) => {
    const report = (reports[index] = reportCase(cases[index] as Case, delivery, context));
    terminal.output(describe(report));
    terminal.status(`${++done} of ${cases.length} cases`);
    return failuresOf(report).map(({ message }) => message);
  });

  writeReports(out, file, reports, Math.round(performance.now() - start));
  const { passed, failed } = tally(reports);
  terminal.output(`\n${passed} passed, ${failed} failed\n`);
  console.error(`atoll: the report is ${path.join(out, 'report.html')}`);
  return failed > 0 ? ExitCode.Failure : ExitCode.Success;
}
