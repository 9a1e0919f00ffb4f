import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { expect, test } from 'vitest';
import { atoll, run, scratch, startAtoll, startRun } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const nro = await buildGuest('test/debug/debuggee.c');
const elf = nro.replace(/nro$/, 'elf');
const plain = await run(nro);

function watch(...streams) {
  const seen = { text: '' };
  for (const stream of streams) stream.on('data', (text) => (seen.text += text));
  return { seen, until: (pattern) => expect.poll(() => seen.text, { timeout: 100_000 }).toMatch(pattern) };
}

async function portOf({ child }) {
  const { seen, until } = watch(child.stderr);
  await until(/gdb-multiarch '.*debuggee.elf' -ex 'target remote 127.0.0.1:\d+'/);
  return Number(/waiting for GDB on port (\d+)/.exec(seen.text)![1]);
}

async function startGdb(started, commands) {
  const script = `${scratch({ script: `file ${elf}\ntarget remote 127.0.0.1:${await portOf(started)}\n${commands}` })}/script`;
  // GDB hangs under the address sanitizer's runtime.
  const env = { ...process.env, DEBUGINFOD_URLS: '', LD_PRELOAD: '' };
  const gdb = spawn('gdb-multiarch', ['-nx', '-batch', '-x', script], { env });
  const { seen, until } = watch(gdb.stdout, gdb.stderr);
  return { gdb, until, transcript: once(gdb, 'close').then(() => seen.text) };
}

async function debug(commands, flags: string[] = []) {
  const started = startRun(nro, { flags: ['--gdb', '0', ...flags] });
  return { transcript: await (await startGdb(started, commands)).transcript, ...(await started.finished) };
}

test('breakpoints, variables, threads and steps leave the digest as it is', async () => {
  const { transcript, result, lines } = await debug(`
    break finish_round if round == 2
    continue
    print finished_rounds
    backtrace
    info threads
    next
    print finished_rounds
    finish
    delete
    break mix
    ignore 2 300
    continue
    delete
    stepi 100
    thread 2
    stepi 20
    backtrace
    monitor modules
    continue`);
  expect(transcript).toMatch(/Breakpoint 1, finish_round \(round=[^]*2, name=.*"round"\)[^]*\$1 = 2\n/);
  expect(transcript).toMatch(/#1 .* in main \(\) at .*debuggee.c:\d+/);
  expect(transcript).toMatch(/2 +Thread \d+ \(core 1, priority 44, is runnable\) .*rival/);
  expect(transcript).toMatch(/\$2 = 3\n[^]*Breakpoint 2, mix \(value=\d+, salt=(salt@entry=)?300\)[^]*#0 .*rival/);
  expect(transcript).toMatch(/0x7100000000 debuggee.nro[^]*exited normally/);
  expect(lines).toEqual(plain.lines);
  expect(result.digest).toBe(plain.result.digest);
});

test('a slice ends in the same place when it is stepped through its end', async () => {
  const started = startRun(nro, { flags: ['--gdb', '0'] });
  const socket = connect(await portOf(started), '127.0.0.1')
    .setNoDelay()
    .setEncoding('latin1');
  async function ask(packet) {
    const sum = Buffer.from(packet).reduce((total, byte) => total + byte, 0);
    socket.write(`$${packet}#${Buffer.of(sum & 0xff).toString('hex')}`);
    for (let text = ''; ; text += (await once(socket, 'data'))[0]) {
      const reply = /\$(.*)#..$/.exec(text);
      if (reply) return reply[1]!;
    }
  }
  socket.write('$g#00');
  expect((await once(socket, 'data'))[0]).toBe('-');
  await ask('QStartNoAckMode');
  for (const packet of [
    'm0,4',
    'mffffffffffffffff,ffffffff',
    'M0,1:00',
    'p999',
    'P0=00',
    'Hg77',
    'Z2,ffffffffffffff00,8',
  ]) {
    expect(await ask(packet), packet).toMatch(/^E\w\w$/);
  }
  expect(await ask('vCont;nonsense')).toBe('');

  for (let step = 0; step < 2000; step++) expect(await ask('vCont;s:1;c')).toMatch(/^T05thread:1;/);
  expect(await ask('D')).toBe('OK');
  expect((await started.finished).result.digest).toBe(plain.result.digest);
});

test('watchpoints report their values, also under a replay, which keeps its digest', async () => {
  const started = startAtoll(['replay', plain.folder, '--gdb', '0', '--elf', elf, '--timeout', '150s']);
  const { transcript } = await startGdb(
    started,
    `
    watch finished_rounds
    continue
    continue
    delete
    watch atomic_count
    continue
    continue
    delete
    rwatch should_crash
    continue
    detach`,
  );
  expect(await transcript).toMatch(/Old value = 0\nNew value = 1\nfinish_round[^]*Old value = 1\nNew value = 2\n/);
  expect(await transcript).toMatch(
    /atomic_count\n\nOld value = 2\nNew value = 3\n[^]*should_crash\n\nValue = 0\n.*main[^]*detached/,
  );
  expect(await started.finished).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('the same digest') });
});

test('Ctrl-C halts, changes take effect, and a crash stops before the run ends', async () => {
  const started = startRun(nro, { flags: ['--gdb', '0'] });
  const { gdb, transcript } = await startGdb(
    started,
    `
    tbreak main
    continue
    set var should_spin = 1
    continue
    set var $x9 = 125
    maintenance flush register-cache
    print $x9
    set var should_spin = 0
    set var should_crash = 16
    continue
    backtrace
    continue`,
  );
  await started.waitFor('round 5');
  gdb.kill('SIGINT');
  expect(await transcript).toMatch(
    /signal SIGINT[^]*\$1 = 125\n[^]*write to 0x10, which[^]*signal SIGSEGV[^]*#0 .*main[^]*terminated with signal SIGSEGV/,
  );
  expect((await started.finished).result.outcome).toBe('crashed');
});

test('the timeout leaves out the time of a halt, and kill ends the run', async () => {
  const limit = Math.ceil((3 * plain.result.wallTimeMs) / 1000) + 1;
  const { result } = await debug(`shell sleep ${limit}\ntbreak finish_round\ncontinue\nkill`, [
    '--timeout',
    `${limit}s`,
  ]);
  expect(result).toMatchObject({ outcome: 'stopped', cause: 'GDB has killed the program' });
});

test('a signal ends the wait for GDB, and a port that is in use is named', async () => {
  const waiting = startRun(nro, { flags: ['--gdb', '0'] });
  await portOf(waiting);
  waiting.child.kill('SIGTERM');
  expect(await waiting.finished).toMatchObject({ log: '', result: { cause: 'interrupted by SIGTERM' } });

  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const { exitCode, stderr } = await atoll('run', nro, '--gdb', `${port}`);
  server.close();
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(`port ${port}: address already in use`)]);
});
