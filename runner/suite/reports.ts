// What a suite leaves for people and for CI: report.json, junit.xml and report.html.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Failure } from './goldens';
import type { CaseReport } from './case-report';

const REPORT_VERSION = 1;

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
  body { max-width: 90rem; margin: 2rem auto; padding: 0 1.5rem; }
  h1 { font-size: 1.4rem; }
  details { border-top: 1px solid #8884; padding: .5rem 0; }
  summary { cursor: pointer; }
  .passed b { color: #1a9648; } .failed b { color: #e0383e; }
  b { display: inline-block; width: 3rem; }
  small, figcaption { color: #888; }
  small { margin-left: .75rem; }
  pre { background: #8881; padding: .75rem; overflow-x: auto; }
  .pictures { display: grid; grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr)); gap: 1rem; }
  figure { margin: 0; } img { width: 100%; border: 1px solid #8884; cursor: zoom-in; }
  figure:focus { grid-column: 1 / -1; outline: none; } figure:focus img { image-rendering: pixelated; cursor: default; }`;

// eslint-disable-next-line no-control-regex
const FORBIDDEN_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/** Guest text stays text. */
function escaped(text: string): string {
  return text.replaceAll(FORBIDDEN_IN_XML, '').replaceAll(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** With the console's name in front, where a case has several. */
export function failuresOf({ runs }: CaseReport): Failure[] {
  return runs.flatMap((run) =>
    run.failures.map((failure) => ({ ...failure, message: `${run.console && `${run.console}: `}${failure.message}` })),
  );
}

export function tally(reports: CaseReport[]): { passed: number; failed: number } {
  const passed = reports.filter((report) => report.passed).length;
  return { passed, failed: reports.length - passed };
}

function junit(suite: string, reports: CaseReport[], wallTimeMs: number): string {
  const cases = reports.map((report) => {
    const failures = failuresOf(report);
    const body = failures.map(({ message, detail }) => [message, detail].filter(Boolean).join('\n')).join('\n\n');
    const failure = failures[0] ? `<failure message="${escaped(failures[0].message)}">${escaped(body)}</failure>` : '';
    const place = `classname="${escaped(suite)}" file="${escaped(report.file)}" line="${report.line}"`;
    return `    <testcase name="${escaped(report.name)}" ${place} time="${report.wallTimeMs / 1000}">${failure}</testcase>`;
  });
  const totals = `name="${escaped(suite)}" tests="${reports.length}" failures="${tally(reports).failed}" errors="0" time="${wallTimeMs / 1000}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

function failureHtml({ message, detail, pictures = {} }: Failure): string {
  const figures = Object.entries(pictures)
    .filter(([, file]) => existsSync(file))
    .map(([role, file]) => {
      const source = `data:image/png;base64,${readFileSync(file).toString('base64')}`;
      return `<figure tabindex="0"><figcaption>${role}</figcaption><img alt="The ${role} picture" src="${source}"></figure>`;
    });
  return `<p>${escaped(message)}</p>${detail ? `<pre>${escaped(detail)}</pre>` : ''}<div class="pictures">${figures.join('')}</div>`;
}

function caseHtml(report: CaseReport, outFolder: string): string {
  const { name, passed, wallTimeMs, runs, file, line } = report;
  const facts = runs.map(({ runFolder, result }) => {
    const ending = result
      ? `${result.outcome} after ${(result.guestTimeMs / 1000).toFixed(2)} s and ${result.frames} frames, in `
      : '';
    return `<br><small>${escaped(ending + path.relative(outFolder, runFolder))}</small>`;
  });
  return [
    `<details class="${passed ? 'passed"' : 'failed" open'}>`,
    `<summary><b>${passed ? 'ok' : 'FAIL'}</b>${escaped(name)}<small>${wallTimeMs} ms</small></summary>`,
    ...failuresOf(report).map(failureHtml),
    `<p><small>${escaped(file)}, line ${line}</small>${facts.join('')}</p></details>`,
  ].join('');
}

function html(suite: string, reports: CaseReport[], outFolder: string): string {
  const { passed, failed } = tally(reports);
  const title = escaped(`${suite}: ${passed} passed, ${failed} failed`);
  const cases = reports
    .toSorted((a, b) => Number(a.passed) - Number(b.passed))
    .map((report) => caseHtml(report, outFolder));
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title><style>${STYLE}</style>`;
  return `<!doctype html>\n<html lang="en">${head}\n<h1>${title}</h1>\n${cases.join('\n')}\n</html>\n`;
}

export function writeReports(outFolder: string, suite: string, cases: CaseReport[], wallTimeMs: number): void {
  const json = { version: REPORT_VERSION, suite, ...tally(cases), wallTimeMs, cases };
  mkdirSync(outFolder, { recursive: true });
  writeFileSync(path.join(outFolder, 'report.json'), `${JSON.stringify(json, undefined, 2)}\n`);
  writeFileSync(path.join(outFolder, 'junit.xml'), junit(suite, cases, wallTimeMs));
  writeFileSync(path.join(outFolder, 'report.html'), html(suite, cases, outFolder));
}
