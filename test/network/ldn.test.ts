import { randomBytes } from 'node:crypto';
import { createConnection, createServer, type Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { connect } from 'nats';
import { expect, it, onTestFinished } from 'vitest';
import { AirFrame, AirPacket, Presence } from '#proto/air';
import { startNatsServer } from '../../runner/console/nats-server';
import { Processes } from '../../runner/console/processes';
import { startRun } from '../harness/atoll';
import { buildGuest, expectChecksPass, runGuest } from '../harness/guests';
import { serve } from './servers';

const TOKEN = 'shared';

/** Returns its address. */
async function startSharedServer(): Promise<string> {
  const processes = new Processes();
  onTestFinished(() => processes.stopAll());
  return new URL(await startNatsServer(processes, TOKEN)).host;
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

it('resets a TCP connection that the air has failed, and never hands over data with a hole', async () => {
  const address = await startSharedServer();
  // Each console has an air of its own, and this passes on all but the second segment.
  const relay = await connect({ servers: address, token: TOKEN, noEcho: true });
  onTestFinished(() => relay.close());
  let segments = 0;
  relay.subscribe('atoll-air.v1.>', {
    callback(_, { subject, data }) {
      const isSegment = subject.includes('.ip.') && AirPacket.decode(data).payload?.$case === 'streamData';
      if (isSegment && ++segments === 2) return;
      relay.publish(
        subject.replace(/air(\d)/, (_, number) => `air${1 - number}`),
        data,
      );
    },
  });
  await relay.flush();
  const wires: Socket[] = [];
  const proxy = await serve(
    createServer((socket) => {
      wires.push(socket);
      pipeline(socket, createConnection(Number(address.split(':')[1]), '127.0.0.1'), socket, () => undefined);
    }),
  );

  const guest = await buildGuest('test/network/lossy.c');
  const consoles = [address, `127.0.0.1:${proxy}`].map((server, number) =>
    startRun(guest, { flags: ['--nats', `${TOKEN}@${server}`, '--air', `air${number}`, '--', String(number)] }),
  );
  for (const { waitFor } of consoles) await waitFor('idle');
  // ldn's own connection came first, and stays.
  wires.at(-1)!.destroy();
  for (const { finished } of consoles) expectChecksPass(await finished);
});

it('says so when the shared server is not there', async () => {
  const run = await runGuest('test/network/eight.c', { flags: ['--nats', '127.0.0.1:1', '--', '0'] });
  expect(run.log).toContain('[network] cannot reach the NATS server at 127.0.0.1:1');
  expect(run.stderr).toContain('ldn.DeviceNotAvailable');
});
