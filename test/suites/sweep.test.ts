import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { allFailures } from '#horizon/failures';
import { parseFault } from '../../runner/faults/parse';
import { ATOLL, atoll, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const input = path.join(scratch({ 'press it.txt': 'wait 1s\npress A 2 times\npress Plus' }), 'press it.txt');

async function sweep(source: string, ...flags: string[]) {
  const out = scratch();
  const ended = await atoll('sweep', await buildGuest(source), '--out', out, ...flags);
  return { ...ended, ...JSON.parse(readFileSync(path.join(out, 'sweep.json'), 'utf8')) };
}

test('every failure that a sweep injects names a real command and result', () => {
  expect(allFailures().map((rule) => parseFault(rule).command)).not.toContain('');
});

test('a sweep finds an unchecked error, and its command reproduces it', async () => {
  const flags = ['--input', input, '--only', 'fs.IFileSystem.*', '--only', 'fs.Write'];
  const careful = await sweep('examples/counter/counter.c', ...flags);
  expect([careful.exitCode, careful.stdout]).toEqual([
    0,
    expect.stringContaining('10 faults: 0 crashed, 0 hung, 0 leaked, 10 handled'),
  ]);

  const { exitCode, groups } = await sweep('test/suites/forgetful.c', ...flags);
  expect(exitCode).toBe(1);
  const [crash] = groups;
  expect(crash).toMatchObject({ verdict: 'crashed', cause: expect.stringContaining('kernel.InvalidHandle') });
  expect(crash.rules).toContain('fs.IFileSystem.OpenFile,error=fs.PathNotFound,when=2');
  const again = spawnSync('sh', ['-c', crash.command.replace(/^atoll/, `node ${ATOLL}`)], {
    cwd: scratch(),
    encoding: 'utf8',
  });
  expect([again.status, again.stderr]).toEqual([1, expect.stringContaining('kernel.InvalidHandle')]);
});

test('a sweep tells hangs and leaks, within its budget', async () => {
  const { groups, tried, planned, stdout } = await sweep('test/suites/retrying.c', '--only', 'set', '--budget', '3');
  expect([tried, planned]).toEqual([3, 4]);
  expect(
    groups.map(({ verdict, rules }) => [verdict, rules.map((rule) => rule.replace(/.*\.(\w+),.*,/, '$1 '))]),
  ).toEqual([
    ['hung', ['GetLanguageCode when=1+']],
    ['leaked', ['GetRegionCode when=1']],
    ['handled', ['GetLanguageCode when=1']],
  ]);
  expect(stdout).toContain('leaked (1): a session of set (ISettingsServer)');
});
