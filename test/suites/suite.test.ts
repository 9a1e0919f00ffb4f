import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { wavHeader } from '#horizon/formats/wav';
import { packageRoot } from '#mesh/installation';
import { Goldens } from '../../runner/suite/goldens';
import { atoll, pixelAt, scratch, type Files } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const example = path.join(packageRoot, 'examples/counter');
const counter = await buildGuest('examples/counter/counter.c');

async function runSuite(suite: string, ...flags: string[]) {
  const out = scratch();
  const ended = await atoll('test', suite, '--out', out, ...flags);
  const read = (name: string) => readFileSync(path.join(out, name), 'utf8');
  const report = JSON.parse(read('report.json'));
  const messages = (name: string) =>
    report.cases
      .find((one) => one.name === name)
      .runs.flatMap(({ failures }) => failures.map(({ message }) => message));
  return { ...ended, read, report, messages };
}

function suiteOf(text: string, files: Files = {}) {
  return path.join(scratch({ ...files, 'atoll.yaml': text }), 'atoll.yaml');
}

test('the example suite passes, side by side on warm consoles, and leaves its fixtures as they are', async () => {
  const { exitCode, stdout, report, read } = await runSuite(path.join(example, 'atoll.yaml'), '--jobs', '2');
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('4 passed, 0 failed')]);
  expect(new Set(report.cases.map(({ runs }) => runs[0].result.processes.kernel)).size).toBe(2);
  expect(read('junit.xml')).toContain('tests="4" failures="0"');
  expect(readFileSync(path.join(example, 'card/count.txt'), 'utf8')).toBe('7');
});

test('one stray pixel fails it with a picture of the difference; a mask, a tolerance or --update accepts it', async () => {
  const frames = (extra: string) => `{ frames: { golden: golden/none.png${extra} } }`;
  const suite = suiteOf(`
    defaults: { program: ${await buildGuest('test/suites/stray-pixel.c')}, stop: { frames: 1 } }
    cases:
      - { name: exact, expect: ${frames('')} }
      - { name: masked, expect: ${frames(', masks: [{ x: 700, y: 100, width: 1, height: 1 }]')} }
      - { name: mask beside it, expect: ${frames(', masks: [{ x: 600, y: 100, width: 100, height: 1 }]')} }
      - { name: tolerant, expect: ${frames(', tolerance: 239')} }
      - { name: not tolerant enough, expect: ${frames(', tolerance: 238')} }
      - { name: one pixel allowed, expect: ${frames(', pixels: 1')} }`);
  cpSync(path.join(example, 'golden'), path.join(suite, '../golden'), { recursive: true });
  const { exitCode, stdout, report, read } = await runSuite(suite, '--jobs', '1');
  expect(exitCode).toBe(1);
  expect(report.cases.map(({ passed }) => passed)).toEqual([false, true, false, true, false, true]);
  expect(stdout).toContain('1 pixel differs; at 700,100 it is #ffb03b, not #102a43');
  const difference = PNG.sync.read(readFileSync(report.cases[0].runs[0].failures[0].pictures.difference));
  expect(pixelAt(difference, 700, 100)).toEqual([255, 0, 0, 255]);
  expect(read('report.html').match(/src="data:image\/png/g)).toHaveLength(9);
  expect(read('junit.xml').match(/<failure message="the last frame is not as/g)).toHaveLength(3);

  const updated = await runSuite(suite, '--update', '--filter', 'EXACT');
  expect([updated.exitCode, updated.report.cases.length]).toEqual([0, 1]);
  expect(pixelAt(PNG.sync.read(readFileSync(path.join(suite, '../golden/none.png'))), 700, 100)).toEqual([
    255, 176, 59, 255,
  ]);
});

test('each expectation can fail, a hung case fails alone, and a warm console repeats its digests', async () => {
  const acts = await buildGuest('test/runner/acts.c');
  const suite = suiteOf(`
    defaults: { program: ${counter}, input: [wait 1s, press A, press Plus] }
    cases:
      - name: first
      - name: all <wrong>
        expect:
          text: count 5
          no-text: count 1
          files: { COUNT.TXT: { text: '2', contains: x }, /other: {}, sdmc:/count.txt: { absent: true } }
          frames: [{ golden: new.png }, { screenshot: never, golden: new.png }]
          audio: { golden: new.wav }
          ipc: { called: fs.DeleteFile, not-called: fs.IFile.Write, no-leaks: true }
      - { name: crash, program: ${acts}, args: fault }
      - { name: expected crash, program: ${acts}, args: fault, expect: { outcome: Crashed } }
      - { name: tidy, program: ${acts}, expect: { ipc: { no-leaks: true } } }
      - { name: stuck, program: ${acts}, args: jump, timeout: 2s }
      - { name: deaf, input: 'wait for "nothing"', stop: { duration: 1s } }
      - { name: killer, faults: 'fs.Write,crash', expect: { text: not saved } }
      - name: last`);
  const { report, messages, read } = await runSuite(suite, '--jobs', '1');
  expect(report.cases.filter(({ passed }) => passed).map(({ name }) => name)).toEqual([
    'first',
    'expected crash',
    'tidy',
    'killer',
    'last',
  ]);
  expect(messages('all <wrong>')).toEqual([
    'the output lacks "count 5"',
    'the output holds "count 1"',
    'COUNT.TXT is not "2"',
    'COUNT.TXT lacks "x"',
    '/other is not on the card',
    'sdmc:/count.txt is on the card',
    expect.stringContaining('new.png does not exist; --update makes it'),
    'the screenshot never was never made',
    'the sound was never made',
    expect.stringMatching(/^the program left open: .*a session of fsp-srv \(IFileSystem\)/),
    'fs.DeleteFile was never called',
    'fs.IFile.Write was called',
  ]);
  expect(messages('crash')).toEqual([
    'the run ended as crashed, not exited or stopped: write to 0x8, which is not mapped',
  ]);
  expect(messages('stuck')).toEqual([expect.stringContaining('ended as timeout')]);
  expect(messages('deaf')).toEqual(['the input was still waiting for "nothing"']);
  expect(report.cases.at(-1).runs[0].result.digest).toBe(report.cases[0].runs[0].result.digest);
  expect(read('report.html') + read('junit.xml')).not.toContain('<wrong>');
  expect(existsSync(path.join(suite, '../new.png'))).toBe(false);
});

test('the consoles of a case meet over ldn, and one side replays alone', async () => {
  const suite = suiteOf(`
    cases:
      - name: pair
        program: ${await buildGuest('test/network/pair.c')}
        expect: { outcome: exited, text: ' 0 failed' }
        consoles: [{ name: host, args: 0 }, { name: guest, args: 1 }]`);
  const { stdout, report } = await runSuite(suite);
  expect(stdout).toContain('1 passed, 0 failed');
  const { runFolder, result } = report.cases[0].runs[1];
  expect((await atoll('replay', runFolder)).stderr).toContain(`the same digest, ${result.digest}`);
});

test('sound is held to a golden, sample by sample', () => {
  const wav = (...samples: number[]) =>
    Buffer.concat([wavHeader(8000, 1, 2 * samples.length), Buffer.from(Int16Array.from(samples).buffer)]);
  const folder = scratch({
    'audio.wav': wav(0, 0, 0, 0, 1000),
    'near.wav': wav(0, 0, 0, 0, 1328),
    'short.wav': wav(0),
    'text.wav': 'text',
  });
  const check = (golden: string, tolerance: number) =>
    new Goldens(folder, undefined).audio({ golden: path.join(folder, golden), tolerance })?.message;
  expect(check('near.wav', 0.011)).toBeUndefined();
  expect(check('near.wav', 0.009)).toContain('at 0.0005 s it is off by 0.010 of full scale');
  expect(check('short.wav', 1)).toContain('it is 5 samples of 1 channels at 8000 Hz, not 1 samples');
  expect(check('text.wav', 1)).toContain('is not a WAV file');
});
