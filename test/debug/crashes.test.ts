import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { atoll, run, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const SOURCE = 'test/debug/crashes.c';
const nro = await buildGuest(SOURCE);
const elf = nro.replace(/nro$/, 'elf');
const otherElf = (await buildGuest('test/debug/debuggee.c')).replace(/nro$/, 'elf');

function lineOf(comment) {
  const lines = readFileSync(SOURCE, 'utf8').split('\n');
  return `\\S*crashes\\.c:${lines.findIndex((line) => line.endsWith(`// ${comment}`)) + 1}`;
}

function copyWith(files = {}) {
  return path.join(scratch({ 'app.nro': readFileSync(nro), ...files }), 'app.nro');
}

async function crash(act, app = nro, flags: string[] = []) {
  const ended = await run(app, { flags: [...flags, '--', act] });
  expect([ended.exitCode, ended.result.outcome]).toEqual([1, 'crashed']);
  const report = readFileSync(ended.file('crash.txt'), 'utf8');
  const functions = [...report.matchAll(/^ {2}#\d+ +\S+ +(\w+)/gm)].map(([, name]) => name);
  // What lies beyond main depends on how the runtime was compiled.
  return { ...ended, report, functions: functions.slice(0, functions.indexOf('main') + 1) };
}

test('a crash in a leaf is reported with lines, registers and calls, also on the terminal', async () => {
  const { report, stderr } = await crash('null');
  const frames = [
    `#0 +crashes.nro\\+0x\\w+ +store at ${lineOf('store')}`,
    `inlined into leaf at ${lineOf('leaf')}`,
    `#1 +\\S+ +act at ${lineOf('act')}`,
    `#2 +\\S+ +main at ${lineOf('main')}`,
  ];
  expect(report).toMatch(new RegExp(frames.join('\\n +')));
  expect(report).toMatch(/^write to 0x0, which is not mapped\n[^]* pc 00000071[^]*GetServiceHandle: success/);
  expect(stderr).toContain(report);
});

test('functions without frame pointers are unwound, and --elf names the ELF', async () => {
  const { functions } = await crash('frameless', copyWith(), ['--elf', elf]);
  expect(functions).toEqual(['frameless_leaf', 'frameless_large', 'frameless_small', 'act', 'main']);
});

test('a stack overflow is named, and its recursion is folded', async () => {
  const { report, functions } = await crash('overflow');
  expect(report).toMatch(/^stack overflow: write to [^]*\.\.\. \d{4,} more/);
  expect(functions).toEqual(['recurse', 'recurse', 'recurse', 'act', 'main']);
});

test('a smashed stack is searched', async () => {
  const { report } = await crash('smash');
  expect(report).toMatch(/#0 +0x(41)+\n[^]*\? +\S+ +main at [^]*the stack is damaged/);
});

test('abort() is a crash without the ELF too, and an ELF of another build is ignored', async () => {
  const [known, unknown] = [
    await crash('assert'),
    await crash('assert', copyWith({ 'app.elf': readFileSync(otherElf) })),
  ];
  expect(known.result.cause).toBe('assertion failed at game.c:12: lives > 0');
  expect(known.functions.slice(0, 3)).toEqual(['give_up', '__assert_func', 'act']);
  expect(unknown.result.cause).toBe('abort() was called');
  expect(unknown.report).toMatch(/#3 +app\.nro\+0x\w+\n[^]*app\.elf is of another build/);
});

test("with the ELF, the program's exit status decides the outcome, and the digest stays", async () => {
  const [failed, passed] = [await run(nro, { flags: ['--', 'x'] }), await run(nro, { flags: ['--', 'zero'] })];
  expect([failed.exitCode, failed.result.outcome, failed.result.cause]).toEqual([
    1,
    'failed',
    'the program exited with status -3',
  ]);
  expect(passed.result.outcome).toBe('exited');
  const alone = await run(path.join(scratch({ 'crashes.nro': readFileSync(nro) }), 'crashes.nro'), {
    flags: ['--', 'x'],
  });
  expect(alone.result).toMatchObject({
    outcome: 'exited',
    digest: failed.result.digest,
    guestTimeMs: failed.result.guestTimeMs,
  });
});

test('a bad --elf is refused', async () => {
  const stamped = Buffer.from(readFileSync(nro)).fill(0xab, 0x40, 0x54);
  const folder = scratch({ 'short.elf': readFileSync(elf).subarray(0, 500), 'stamped.nro': stamped });
  for (const [app, file, why] of [
    [nro, otherElf, /of another build: its code differs/],
    [`${folder}/stamped.nro`, elf, /of another build: its build id is \w{40}, and that of stamped.nro is (ab){20}/],
    [nro, nro, /is not an ELF file/],
    [nro, `${folder}/short.elf`, /is truncated/],
    [nro, `${folder}/absent.elf`, /no such file/],
  ] as const) {
    expect(await atoll('run', app, '--elf', file)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(why) });
  }
});
