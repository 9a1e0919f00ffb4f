import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { on } from 'node:events';
import { connect } from 'nats';
import { expect, it, onTestFinished } from 'vitest';
import { AirFrame, Presence } from '#proto/air';
import { NATS_SEARCH_PATH } from '../../runner/console/nats-server';
import { startRun } from '../harness/atoll';
import { buildGuest, expectChecksPass, runGuest } from '../harness/guests';

const TOKEN = 'shared';

/** Returns its address. */
async function startSharedServer(): Promise<string> {
  const options = ['--addr', '127.0.0.1', '--port', '-1', '--auth', TOKEN];
  const server = spawn('nats-server', options, { env: { PATH: NATS_SEARCH_PATH } });
  onTestFinished(() => void server.kill());
  let log = '';
  for await (const [text] of on(server.stderr, 'data')) {
    const address = /client connections on (\S+)\s/.exec((log += text))?.[1];
    if (address) return address;
  }
  throw new Error(log);
}

async function startConsoles(source: string, count: number, address: string) {
  const guest = await buildGuest(source);
  return Array.from({ length: count }, (_, number) => {
    const started = startRun(guest, {
      flags: ['--nats', `${TOKEN}@${address}`, '--air', 'test', '--', String(number)],
    });
    onTestFinished(() => void started.child.kill());
    return started;
  });
}

it('keeps the states of ldn and lp2p on a console by itself', async () => {
  expectChecksPass(await runGuest('test/network/alone.c'));
});

it('refuses, admits and dismisses a station, amid garbage on the air', async () => {
  const address = await startSharedServer();
  const intruder = await connect({ servers: address, token: TOKEN });
  const sender = '02abcdef0123';
  const frames: AirFrame[] = [
    { sender: 'no address *', body: { $case: 'presence', value: Presence.PROBE } },
    { sender, body: { $case: 'presence', value: Presence.JOIN_CONFIRMED } },
    { sender, body: { $case: 'ldnBeacon', value: Buffer.alloc(0x480, 0xff) } },
    { sender, body: { $case: 'lp2pBeacon', value: Buffer.alloc(3) } },
    { sender, body: { $case: 'networkUpdate', value: Buffer.alloc(9) } },
    { sender, body: { $case: 'farewell', value: 99 } },
  ];
  const noise = setInterval(() => {
    for (const data of [randomBytes(40), ...frames.map((frame) => AirFrame.encode(frame).finish())]) {
      intruder.publish('atoll-air.v1.test.radio.ffffffffffff', data);
    }
  }, 100);
  onTestFinished(() => (clearInterval(noise), intruder.close()));

  const consoles = await startConsoles('test/network/pair.c', 2, address);
  for (const run of await Promise.all(consoles.map(({ finished }) => finished))) expectChecksPass(run);
});

it('joins eight consoles, which talk over TCP, UDP and broadcast, and notice who dies', async () => {
  const [host, ...stations] = await startConsoles('test/network/eight.c', 8, await startSharedServer());
  await host!.waitFor('two have left');
  stations.splice(2, 1)[0]!.child.kill('SIGKILL');
  const [checks] = await host!.waitFor(/\d+ checks, \d+ failed/);
  host!.child.kill('SIGKILL');

  expect(checks).toMatch(/ 0 failed/);
  const runs = await Promise.all(stations.map(({ finished }) => finished));
  runs.forEach(expectChecksPass);
  expect(new Set(runs.map(({ lines }) => lines.find((line) => line.startsWith('address a9fe')))).size).toBe(6);
});

it('says so when the shared server is not there', async () => {
  const run = await runGuest('test/network/eight.c', { flags: ['--nats', '127.0.0.1:1', '--', '0'] });
  expect(run.log).toContain('[network] cannot reach the NATS server at 127.0.0.1:1');
  expect(run.stderr).toContain('ldn.DeviceNotAvailable');
});
