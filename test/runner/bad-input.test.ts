import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openProgram } from '../../runner/program/open';
import { atoll, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { exefsOf, nsoOf, nspOf } from '../harness/packaging';

const app = await buildGuest('test/runner/acts.c');
const [nro, nso] = [readFileSync(app), nsoOf(app)];

function patched(file: Buffer, offset: number, word: number) {
  const copy = Buffer.from(file);
  copy.writeUInt32LE(word, offset);
  return copy;
}

test.each([
  ['is empty', ''],
  ['is too short to be a program', 'NRO'],
  ['is not an NRO, an NSO or an NSP', 'Some text that is long enough to have a header.'],
  ['is an ELF file', readFileSync(app.replace(/nro$/, 'elf'))],
  ['is truncated: its header', nro.subarray(0, 0x40)],
  ['is truncated: its code', nro.subarray(0, 0x1000)],
  ['has an impossible header: its segments overlap', patched(nro, 0x24, 0x7fffffff)],
  ['has an impossible header: its segments take', patched(nro, 0x38, 0xfffff000)],
  ['has an impossible header: its data ends past its end', patched(nro, 0x18, 0x1000)],
  ['is a 32-bit program', patched(nro, 0, 0xea000020)],
  ['is truncated: its data', nso.subarray(0, -1)],
  ['is damaged: its text does not match its hash', patched(nso, 0xa0, 0)],
  ['is an encrypted title', nspOf({ '0123.nca': new Uint8Array(64) })],
  ['is not an exefs', nspOf({ readme: new Uint8Array(64) })],
  ['has a main.npdm that describes a 32-bit program', nspOf(exefsOf(app, { is64Bit: false }))],
  ['has a main.npdm that has kernel capabilities that the kernel refuses', nspOf(exefsOf(app, { capabilities: [0] }))],
])('a file that %s is refused', (complaint, content) => {
  expect(() => openProgram(path.join(scratch({ app: content }), 'app'))).toThrow(`/app ${complaint}`);
});

test.each([
  [['missing.nro'], 'cannot read missing.nro: no such file or directory'],
  [[app, '--duration', '30'], 'as in 500ms, 30s or 2m'],
  [[app, '--date', '2025-02-30'], 'Give a date'],
  [[app, '--timezone', 'Mars/Olympus'], 'IANA'],
  [[app, '--sd', 'nowhere'], '--sd nowhere is not a folder'],
  [[app, '--', 'say "hi there"'], 'no escape for a quote'],
])('bad usage %# exits 2 with one line, and writes nothing', async (args, complaint) => {
  const out = path.join(scratch(), 'run');
  const { exitCode, stdout, stderr } = await atoll('run', '--out', out, ...args);
  expect([exitCode, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringContaining(complaint)]]);
  expect(existsSync(out)).toBe(false);
});

test("a run replaces an earlier run's files, and nobody else's", async () => {
  const theirs = scratch({ 'sd/precious.txt': 'mine' });
  const refused = await atoll('run', app, '--out', theirs);
  expect([refused.exitCode, refused.stderr]).toEqual([2, expect.stringContaining('which no earlier run made')]);
  expect(readFileSync(path.join(theirs, 'sd/precious.txt'), 'utf8')).toBe('mine');

  const earlier = scratch({ 'atoll.log': '', 'frame.png': '', 'sd/old.txt': '', 'notes.txt': '' });
  expect((await atoll('run', app, '--out', earlier)).exitCode).toBe(0);
  const left = ['frame.png', 'sd/old.txt', 'sd', 'notes.txt'].filter((name) => existsSync(path.join(earlier, name)));
  expect(left).toEqual(['sd', 'notes.txt']);
});
