// What each release stored, in a folder for each version of the formats. docs/testing.md says how to add one.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { SAVE_RECORD_VERSION } from '#horizon/sysmodules/fs/save-record';
import { packageRoot } from '#mesh/installation';
import { RECORDING_VERSION, TRACE_VERSION } from '#mesh/run-files';
import { FARM_VERSION } from '../../runner/farm/store/layout';
import { SUITE_VERSION } from '../../runner/suite/schema';
import { startFarm } from '../farm/harness';
import { serve } from '../gateway/gateway';
import { atoll, run, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const root = path.join(packageRoot, 'test/stored');
const program = await buildGuest('test/stored/rounds.c');
const versions = readdirSync(root).filter((name) => /^v\d+$/.test(name));

test('the newest version of each format has a folder', () => {
  const newest = Math.max(TRACE_VERSION, RECORDING_VERSION, SUITE_VERSION, SAVE_RECORD_VERSION, FARM_VERSION);
  expect(versions).toContain(`v${newest}`);
});

describe.each(versions)('what was stored in %s', (version) => {
  const copy = scratch();
  cpSync(path.join(root, version), copy, { recursive: true });
  const at = (name: string) => path.join(copy, name);
  cpSync(program, at('suite/rounds.nro'));
  const stored = JSON.parse(readFileSync(at('run/result.json'), 'utf8'));
  const log = readFileSync(at('run/guest.log'), 'utf8');

  test('the run replays to its digest, output and sound', async () => {
    const out = scratch();
    const replayed = await atoll('replay', at('run'), '--out', out, '--timeout', '150s');
    expect(replayed).toMatchObject({ exitCode: 0, stdout: log, stderr: expect.stringContaining(stored.digest) });
    expect(readFileSync(path.join(out, 'audio.wav'))).toEqual(readFileSync(at('run/audio.wav')));
  });

  test('atoll trace decodes its trace', async () => {
    const { exitCode, stdout, stderr } = await atoll('trace', at('run'), '--json');
    expect([exitCode, stderr]).toEqual([0, '']);
    const events = stdout.split(/(?<=\n)/).map((line) => JSON.parse(line));
    expect(events.map(({ text = '' }) => text).join('')).toBe(log);
    expect(events.filter(({ kind }) => kind === 'frame')).toHaveLength(stored.frames);
    const writes = events.filter(({ command }) => command === 'Write');
    expect(writes).toHaveLength(9);
    expect(writes[1]).toMatchObject({
      ...{ port: 'fsp-srv', interface: 'IFile', fault: 'fs.Write,delay=1ms,when=2', result: { code: 0 } },
      input: { data: { hex: Buffer.from('000001').toString('hex'), size: 6 } },
    });
  });

  test('atoll show opens it', async () => {
    const shown = await serve('show', at('run'));
    try {
      expect(await shown.run()).toMatchObject({ frames: stored.frames, ending: { digest: stored.digest } });
      expect((await shown.get('/api/output')).lines.map(({ text }) => text).join('')).toBe(log);
      expect((await shown.get('/api/calls?text=Commit')).calls).toHaveLength(3);
      const screen = await (await fetch(`${shown.address}api/screen`)).arrayBuffer();
      expect(Buffer.from(screen).equals(readFileSync(at('run/frame.png')))).toBe(true);
    } finally {
      await shown.stop();
    }
  });

  test('the suite passes against its goldens', async () => {
    const { exitCode, stdout } = await atoll('test', at('suite/atoll.yaml'));
    expect(stdout).toContain('1 passed');
    expect(exitCode).toBe(0);
  });

  test("a farm's store is served, and its submission is collected whole", async () => {
    const store = scratch();
    execFileSync('tar', ['-xf', at('farm.tar.gz'), '-C', store]);
    const farm = await startFarm(['--store', store]);
    const [submission] = JSON.parse((await farm.run('status', '--json')).stdout).submissions;
    expect(submission).toMatchObject({ label: 'first', done: 1 });
    const collected = await farm.attach(submission.id, at('suite/atoll.yaml')).reported;
    expect(collected).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('1 passed') });
  });

  test('the save is read and goes on, and the input script plays', async () => {
    const flags = ['--saves', at('saves'), '--input', at('input/moves.txt'), '--', '1'];
    const { lines, result } = await run(at('suite/rounds.nro'), { flags });
    expect(lines).toEqual([expect.stringMatching(/^saved 3 and 3,/), 'round 4']);
    expect(result).toMatchObject({ outcome: 'exited', awaitedText: 'round 2' });
  });
});
