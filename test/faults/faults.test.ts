import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sysmodules } from '#horizon/catalog';
import { atoll, run, startRun } from '../harness/atoll';
import { buildGuest, evaluate, expectChecksPass, runGuest } from '../harness/guests';
import { childNamed } from '../harness/processes';

const faults = (...rules: string[]) => rules.flatMap((rule) => ['--fault', rule]);

test('every sysmodule can be made to fail and to crash, and comes back', async () => {
  const tables = sysmodules.filter(({ name }) => name !== 'sm');
  const rules = tables.flatMap(({ name }) => [`${name}.*,error=2345-0006,when=1`, `${name}.*,crash,when=3`]);
  const ports = tables.map((table) => Object.keys(table.ports)[0]!);
  const ended = await runGuest('test/faults/every-sysmodule.c', { flags: [...faults(...rules), '--', ...ports] });
  expectChecksPass(ended);
  expect(ended.lines.at(-1)).toBe(`${7 * tables.length} checks, 0 failed`);
  expect(ended.result.faults).toEqual(rules.map((rule) => ({ rule, matched: 4, fired: 1 })));
  expect(ended.result.restarts).toEqual(Object.fromEntries(tables.map(({ name }) => [name, 1])));
});

test('a sysmodule that is killed from outside is replaced, and the run still replays', async () => {
  const { child, waitFor, finished } = startRun(await buildGuest('test/faults/survivor.c'));
  await waitFor('started');
  const victim = childNamed(child.pid, 'settings');
  process.kill(victim, 'SIGKILL');
  const { lines, result, folder } = await finished;
  expect([result.outcome, lines.at(-1)]).toEqual(['exited', 'f601, then en-US']);
  expect(result.processes.settings).not.toBe(victim);
  expect((await atoll('replay', folder)).stderr).toContain(`the same digest, ${result.digest}`);
});

test('SVCs fail and are delayed, sessions close and hang, and chance follows the seed', async () => {
  const app = await buildGuest('test/faults/kernel-faults.c');
  const flags = faults(
    'svc.CreateEvent,error=LimitReached,when=2',
    'svc.GetThreadPriority,delay=250ms',
    'set.GetRegionCode,close',
    'set.GetLanguageCode,error=1,chance=0.5',
    'set.GetAvailableLanguageCodeCount,hang',
    'set.GetLanguageCode,error=2,after=1m',
  );
  const [first, again, reseeded] = [
    await run(app, { flags }),
    await run(app, { flags }),
    await run(app, { flags: [...flags, '--seed', '5'] }),
  ];
  expect(first.lines.slice(1)).toEqual(['7 checks, 0 failed']);
  expect(first.result.outcome).toBe('deadlock');
  expect(first.stderr).toContain(
    'waits for the reply to set ISettingsServer.GetAvailableLanguageCodeCount [fault set.',
  );
  const failures = [...BigInt(`0x${first.lines[0]}`).toString(2)].filter((bit) => bit === '1').length;
  expect(first.result.faults.map(({ fired }) => fired)).toEqual([1, 1, 1, failures, 1, 0]);
  expect(Math.abs(failures - 32)).toBeLessThan(16);
  expect(again.lines).toEqual(first.lines);
  expect(reseeded.lines).not.toEqual(first.lines);
});

test('libnx sees errors, errnos, delays, short and damaged data', async () => {
  const { value, card } = await evaluate(
    `const failure = async (work) => { try { await work(); } catch (error) { return error.message; } };
     await sleep(1000);
     const damaged = [...new Uint8Array(Switch.readFileSync('sdmc:/zeros'))];
     const full = await failure(() => Switch.mkdirSync('sdmc:/new'));
     Switch.writeFileSync('sdmc:/torn.txt', 'abcdefgh');
     const start = Date.now();
     Switch.removeSync('sdmc:/zeros');
     const took = Date.now() - start;
     return { full, damaged, took, refused: await failure(() => fetch('http://127.0.0.1:9/')) };`,
    {
      sd: { zeros: new Uint8Array(16) },
      flags: faults(
        'fs.CreateDirectory,error=2002-0030,after=1s,when=1',
        'fs.Write,truncate=3,after=1s,when=1',
        'fs.IFile.Read,corrupt,after=1s,when=1',
        'fs.DeleteFile,delay=2s',
        'sockets.Connect,errno=ENETUNREACH',
      ),
    },
  );
  expect(value.full).toMatch(/space|I\/O/i);
  expect(readFileSync(path.join(card, 'torn.txt'), 'utf8').replaceAll('\0', '')).toBe('abc');
  expect(value.damaged.filter(Boolean).map((byte: number) => Math.log2(byte) % 1)).toEqual([0]);
  expect(Math.round(value.took / 100)).toBe(20);
  expect(value.refused).toMatch(/unreachable/i);
});
