// Holds a finished run to its case's expectations.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { covers, parseTarget } from '../faults/target';
import type { RunResult } from '../run/result';
import { decodeCall } from '../trace/decode';
import { formatCall } from '../trace/format';
import { readTrace } from '../trace/read';
import type { Failure, Goldens } from './goldens';
import type { Expectations, FileExpectation } from './schema';

type Findings = Generator<Failure | undefined | false>;

const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 2000;

function tail(text: string): string {
  return text.trimEnd().split('\n').slice(-SHOWN_LINES).join('\n').slice(-SHOWN_CHARACTERS) || '(nothing)';
}

function checkOutcome(wanted: string[], { outcome, cause, detail, threads }: RunResult): Failure | undefined {
  if (wanted.includes(outcome)) return undefined;
  const states = threads.map(({ id, state, location }) => `thread ${id} ${state}, at ${location}`).join('\n');
  return { message: `the run ended as ${outcome}, not ${wanted.join(' or ')}: ${cause}`, detail: detail || states };
}

function* checkText({ text = [], 'no-text': banned = [] }: Expectations, log: string): Findings {
  for (const wanted of text)
    yield !log.includes(wanted) && { message: `the output lacks ${JSON.stringify(wanted)}`, detail: tail(log) };
  for (const unwanted of banned) {
    const end = log.indexOf(unwanted) + unwanted.length;
    yield (
      log.includes(unwanted) && {
        message: `the output holds ${JSON.stringify(unwanted)}`,
        detail: tail(log.slice(0, end)),
      }
    );
  }
}

/** The card ignores letter case, and the host does not. */
function findOnCard(card: string, place: string): string | undefined {
  const names = place
    .replace(/^sdmc:/i, '')
    .split(/[/\\]/)
    .filter(Boolean);
  return names.reduce<string | undefined>((folder, name) => {
    const entries = folder !== undefined && statSync(folder).isDirectory() ? readdirSync(folder) : [];
    const found = entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
    return found === undefined ? undefined : path.join(folder ?? '', found);
  }, card);
}

function* checkFile(
  card: string,
  place: string,
  { text, contains = [], golden, absent }: FileExpectation,
  goldens: Goldens,
): Findings {
  const file = findOnCard(card, place);
  if (absent || !file)
    return yield Boolean(absent) === Boolean(file) && { message: `${place} is ${file ? '' : 'not '}on the card` };
  if (text === undefined && contains.length === 0 && golden === undefined) return;
  if (!statSync(file).isFile()) return yield { message: `${place} is a folder` };
  const content = readFileSync(file, 'utf8');
  yield (
    text !== undefined &&
    content !== text && { message: `${place} is not ${JSON.stringify(text)}`, detail: tail(JSON.stringify(content)) }
  );
  for (const part of contains)
    yield !content.includes(part) && { message: `${place} lacks ${JSON.stringify(part)}`, detail: tail(content) };
  yield golden !== undefined && goldens.file(place, golden, file);
}

function* checkCalls(
  { called = [], 'not-called': banned = [] }: NonNullable<Expectations['ipc']>,
  runFolder: string,
): Findings {
  if (called.length + banned.length === 0) return;
  const sought = [...called, ...banned].map((text) => ({ text, target: parseTarget(text, true), firstCall: '' }));
  for (const event of readTrace(runFolder)) {
    yield event.kind === 'cut' && { message: `the calls cannot be checked: ${event.why}` };
    if (event.kind !== 'call') continue;
    for (const one of sought)
      if (!one.firstCall && covers(one.target, event.request)) one.firstCall = formatCall(decodeCall(event));
  }
  for (const [index, { text, firstCall }] of sought.entries()) {
    if (index < called.length) yield !firstCall && { message: `${text} was never called` };
    else yield firstCall !== '' && { message: `${text} was called`, detail: firstCall.trim() };
  }
}

function* checkIpc(ipc: NonNullable<Expectations['ipc']>, result: RunResult, runFolder: string): Findings {
  const { outcome, leaks, unimplemented } = result;
  if (ipc['no-leaks'] && outcome !== 'exited') yield { message: 'leaks show only when the program exits' };
  if (ipc['no-leaks'] && leaks.length > 0) yield { message: `the program left open: ${leaks.join('; ')}` };
  if (ipc['all-implemented'] && unimplemented.length > 0)
    yield { message: `unimplemented: ${unimplemented.join('; ')}` };
  yield* checkCalls(ipc, runFolder);
}

export function checkExpectations(
  expect: Expectations,
  result: RunResult,
  runFolder: string,
  goldens: Goldens,
): Failure[] {
  // What a run leaves when it ends in the wrong way says little, and must not become a golden.
  const wrongEnd = checkOutcome(expect.outcome ?? ['exited', 'stopped'], result);
  if (wrongEnd) return [wrongEnd];
  const log = path.join(runFolder, 'guest.log');
  const findings = [
    result.awaitedText !== undefined && {
      message: `the input was still waiting for ${JSON.stringify(result.awaitedText)}`,
    },
    ...checkText(expect, existsSync(log) ? readFileSync(log, 'utf8') : ''),
    ...Object.entries(expect.files ?? {}).flatMap(([place, wanted]) => [
      ...checkFile(path.join(runFolder, 'sd'), place, wanted, goldens),
    ]),
    ...(expect.frames ?? []).map((frame, index) => goldens.frame(frame, index)),
    expect.audio && goldens.audio(expect.audio),
    ...checkIpc(expect.ipc ?? {}, result, runFolder),
  ];
  return findings.filter((finding) => finding !== false && finding !== undefined);
}
