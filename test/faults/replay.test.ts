import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, truncateSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { atoll, run, scratch, type Run } from '../harness/atoll';
import { buildGuest, evaluate } from '../harness/guests';
import { createPki, SERVER_NAME } from '../network/pki';

let recorded: Run;

beforeAll(async () => {
  const { root, servers } = createPki(scratch());
  const server = createServer(servers.good, (_, response) => setTimeout(() => response.end(`#${Math.random()}`), 100));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  recorded = await evaluate(
    `const text = await (await fetch('https://${SERVER_NAME}:${(server.address() as AddressInfo).port}/')).text();
     screen.getContext('2d').fillStyle = 'white';
     screen.getContext('2d').fillText(text + new TextDecoder().decode(Switch.readFileSync('sdmc:/note.txt')), 50, 50);
     say(text);
     await sleep(50);
     try { Switch.readDirSync('sdmc:/absent'); } catch {}`,
    { sd: { 'note.txt': 'from the card' }, flags: ['--ca', root.file, '--resolve', `${SERVER_NAME}=127.0.0.1`] },
  );
  server.close();
  rmSync(recorded.card, { recursive: true });
});

test('a run that fetched over HTTPS replays with its server and its card gone, to the same digest, log and frame', async () => {
  const out = path.join(scratch(), 'replay');
  const { exitCode, stdout, stderr } = await atoll('replay', recorded.folder, '--out', out);
  expect(stderr).toContain(`the same digest, ${recorded.result.digest}`);
  expect([exitCode, stdout]).toEqual([0, recorded.log]);
  expect(readFileSync(path.join(out, 'frame.png')).equals(readFileSync(recorded.file('frame.png')))).toBe(true);
  expect(Object.keys(JSON.parse(readFileSync(path.join(out, 'result.json'), 'utf8')).processes)).not.toContain(
    'sockets',
  );
});

test('with another build, a replay names the first call that differs', async () => {
  const { folder } = await run(await buildGuest('test/faults/survivor.c'), { flags: ['--duration', '5ms'] });
  const { exitCode, stderr } = await atoll('replay', folder, await buildGuest('test/faults/kernel-faults.c'));
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    /call 3 is the first that differs\n +recorded: .* set ISettingsServer.GetLanguageCode\(\) = .*\n +replayed: .*GetServiceHandle/,
  );
});

test('a run that timed out replays to the same point', async () => {
  const { folder, result } = await run(await buildGuest('test/faults/survivor.c'), { flags: ['--timeout', '4s'] });
  expect(result.outcome).toBe('timeout');
  expect(await atoll('replay', folder)).toMatchObject({ exitCode: 0, stderr: expect.stringContaining(result.digest) });
});

test('a folder without a sound recording is refused', async () => {
  for (const [files, complaint] of [
    [{}, 'has no recording.bin'],
    [{ 'recording.bin': '\x03abc' }, 'is damaged'],
  ] as const) {
    expect(await atoll('replay', scratch(files))).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(complaint),
    });
  }
});

test('trace prints decoded calls, and filters them', async () => {
  const { stdout } = await atoll('trace', recorded.folder, '--only', 'fs', '--grep', 'note.txt');
  expect(stdout).toMatch(
    /^ +\d+\.\d{6} \[thread 1\] fsp-srv IFileSystem.OpenFile\(mode: 1, path: "\/note.txt"\) = \{file: <IFile>\}$/m,
  );
  const failed = (await atoll('trace', recorded.folder, '--failed', '--json')).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(failed).toContainEqual(
    expect.objectContaining({
      command: 'OpenDirectory',
      input: { mode: 3, path: '/absent' },
      result: { code: 0x202, text: '2002-0001 (fs.PathNotFound)' },
    }),
  );
  expect(failed.map((call) => `${call.interface}.${call.command}`)).not.toContain('IFile.Read');
});

test('trace exports every call, frame and line to Perfetto', async () => {
  const file = path.join(scratch(), 'trace.json');
  await atoll('trace', recorded.folder, '--perfetto', file);
  const events: { ph: string; name: string }[] = JSON.parse(readFileSync(file, 'utf8')).traceEvents;
  expect(events.filter(({ name, ph }) => name === 'frame' && ph === 'i')).toHaveLength(recorded.result.frames);
  const lines = (await atoll('trace', recorded.folder)).stdout.trimEnd().split('\n');
  expect(events.filter(({ ph }) => ph !== 'M')).toHaveLength(lines.length);
});

test('a trace that is cut short opens up to the cut, and a foreign file does not', async () => {
  const folder = scratch();
  const file = path.join(folder, 'trace.bin');
  cpSync(recorded.file('trace.bin'), file);
  truncateSync(file, statSync(file).size - 1);
  const cut = await atoll('trace', folder);
  expect([cut.exitCode, cut.stderr]).toEqual([0, 'atoll: the trace was cut short while it was being written\n']);
  expect(cut.stdout).toContain('/note.txt');
  writeFileSync(file, '\x05hello');
  expect(await atoll('trace', folder)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('is not a trace'),
  });
});
