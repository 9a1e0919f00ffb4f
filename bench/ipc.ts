// A guest's call to a sysmodule and back, traced and recorded as ever, beside the bare transport.
import { buildGuest } from '../deploy/build/guest.js';
import { dependencyPath } from '#mesh/installation';
import { inTurn, type Benchmark } from './benchmark';
import { measure, measureAtoll, withFolder, type Measurement } from './measure';
import path from 'node:path';

/** Two processes pass 128 bytes back and forth on a stream, and print as the guest does. */
const ECHO = `
  const grpc = require(${JSON.stringify(dependencyPath('@grpc/grpc-js'))});
  const [same, options, BATCH] = [(data) => data, { 'grpc.enable_channelz': 0, 'grpc.enable_retries': 0 }, 20000];
  if (process.send) {
    const server = new grpc.Server(options);
    server.register('/echo/Echo', (stream) => stream.on('data', (data) => stream.write(data)), same, same, 'bidi');
    server.bindAsync('127.0.0.1:0', grpc.ServerCredentials.createInsecure(), (_, port) => process.send(port));
    process.on('disconnect', () => process.exit());
  } else {
    require('child_process').fork(__filename).on('message', (port) => {
      const client = new grpc.Client('ipv4:127.0.0.1:' + port, grpc.credentials.createInsecure(), options);
      const stream = client.makeBidiStreamRequest('/echo/Echo', same, same);
      let count = 0;
      stream.on('data', (data) => {
        if (++count % BATCH === 0) console.log(BATCH);
        if (count === 2 * BATCH) process.exit();
        stream.write(data);
      }).write(Buffer.alloc(128));
    });
  }`;

function microsecondsEach({ lines: [first, second] }: Measurement): number {
  if (!first || !second) throw new Error('the calls did not reach their end');
  return (1e6 * (second.seconds - first.seconds)) / Number(second.text);
}

export const ipc: Benchmark = {
  name: 'ipc',
  run: (rounds) =>
    withFolder({ 'echo.cjs': ECHO }, async (folder) => {
      const guest = await buildGuest('bench/guests/round-trips.c');
      const [atoll, values] = await inTurn(
        rounds,
        () => measureAtoll(guest).then(microsecondsEach),
        () => measure([process.execPath, path.join(folder, 'echo.cjs')]).then(microsecondsEach),
      );
      return [{ label: 'One IPC round trip', unit: 'µs', atoll, peer: { name: 'gRPC stream echo', values } }];
    }),
};
