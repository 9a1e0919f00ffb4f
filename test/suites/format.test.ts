import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { loadSuite } from '../../runner/suite/load';
import { jsonSchema } from '../../runner/suite/schema';
import { scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const nro = readFileSync(await buildGuest('test/runner/acts.c'));
const load = (text: string | Uint8Array) =>
  loadSuite(path.join(scratch({ 'atoll.yaml': text, 'bin/app.nro': nro }), 'atoll.yaml'));
const start = 'cases:\n  - name: one\n    program: bin/app.nro\n';

test('the published schema is the current one', () => {
  expect(readFileSync(path.join(packageRoot, 'docs/atoll.schema.json'), 'utf8')).toBe(jsonSchema());
});

test.each([
  ['    expcet: {}', 'line 4, cases[0].expcet: no such field; the nearest are expect'],
  ['    expect:\n      outcome: fine', 'line 5, cases[0].expect.outcome[0]: Invalid option'],
  ['    expect:\n      frames:\n        - tolerance: 3', 'line 6, cases[0].expect.frames[0].golden: it is missing'],
  [
    '    expect:\n      ipc:\n        called: [fs.Read, fs.Raed]',
    'line 6, cases[0].expect.ipc.called[1]: there is no command',
  ],
  ['    settings:\n      seed: 1\n      language: tlh', 'line 6, cases[0].settings.language: '],
  ['    settings: { docked: maybe }', 'line 4, cases[0].settings.docked: docked is true or false'],
  ['    matrix:\n      firmware: [18.1.0, new]', 'line 5, cases[0].matrix.firmware: '],
  ['    faults:\n      - fs.Read,hang\n      - fs.Read,hnag', 'line 6, cases[0].faults[1]: in the fault'],
  ['    stop: { duration: 5 }', 'line 4, cases[0].stop.duration: '],
  ['    expect:\n      text:', 'line 5, cases[0].expect.text[0]: expected string, received null'],
  ['    timeout: soon', 'line 4, cases[0].timeout: Give a time'],
  ['    sd: nowhere', 'line 4, cases[0].sd: '],
  ['    input: |\n      press A\n      press Q', 'line 6, input: '],
  ['    input:\n      - press A\n      # A comment\n      - press Q', 'line 7, input: '],
  ['  - name: two', 'line 4, cases[1]: there is no program'],
  ['  - { name: one, program: bin/app.nro }', 'line 4, cases[1].name: there is already a case named one'],
  ['    args: [open', 'line 4: '],
  ['version: 2', 'line 4, version: this Atoll reads version 1'],
])('a mistake names its file, line and field: %j', (rest, complaint) => {
  expect(() => load(start + rest)).toThrow(`atoll.yaml, ${complaint}`);
});

test('a suite means the same as Windows saves it, and in any letter case', () => {
  const text = `${start}    settings: { language: fr }\n    input: |\n      press A\n    expect: { outcome: exited, no-text: Oops }\n`;
  const meaning = (suite: string | Uint8Array) =>
    load(suite).map(({ parts: [part] }) => [part!.job.flags, part!.job.steps, part!.expect]);
  const windows = `\ufeff${text.replaceAll('\n', '\r\n').replace('bin/', 'bin\\')}`;
  const shouted = text.replaceAll(/[\w-]+:|exited|press/g, (word) => word.toUpperCase());
  for (const variant of [windows, Buffer.from(windows, 'utf16le'), Buffer.from(windows, 'utf16le').swap16(), shouted]) {
    expect(meaning(variant)).toEqual(meaning(text));
  }
  expect(meaning(text)[0]![0]).toEqual(['--language', 'fr']);
});

test('text that looks like a number stays as it was typed, and numbers and truths may be spelt otherwise', () => {
  const [one] = load(
    `${start}    args: [007, 1.50, True, 12]\n    settings: { docked: Yes }\n    expect: { audio: { golden: a, tolerance: 0.010 } }`,
  );
  expect(one!.parts[0]).toMatchObject({
    job: { guestArguments: ['007', '1.50', 'True', '12'], flags: ['--docked'] },
    expect: { audio: { tolerance: 0.01 } },
  });
});

test('a matrix repeats a case over its settings, which may name its goldens', () => {
  const cases = load(
    `${start}    matrix: { language: [fr, de], docked: [false, true] }\n    expect: { frames: { golden: '{language}.png' } }`,
  );
  expect(
    cases.map(({ name, parts: [part] }) => [
      name,
      part!.job.flags.join(' '),
      path.basename(part!.expect.frames![0]!.golden),
    ]),
  ).toEqual([
    ['one [language=fr, docked=false]', '--language fr', 'fr.png'],
    ['one [language=fr, docked=true]', '--language fr --docked', 'fr.png'],
    ['one [language=de, docked=false]', '--language de', 'de.png'],
    ['one [language=de, docked=true]', '--language de --docked', 'de.png'],
  ]);
});
