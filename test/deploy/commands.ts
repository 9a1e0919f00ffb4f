import { spawn, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { packageRoot } from '#mesh/installation';

/** with-engine.sh chooses it. */
export const ENGINE = process.env.ATOLL_ENGINE ?? 'docker';

/** Runs a command to its end, by default in the root. `output` has both streams, and `stdout` the one. */
export async function attempt([command, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(command!, args, { cwd: packageRoot, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let [stdout, output] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [exitCode] = await once(child, 'close');
  return { exitCode: exitCode as number | null, stdout, output };
}

/** The same for a command that must succeed. */
export async function succeed(command: string[], options?: SpawnOptions) {
  const ended = await attempt(command, options);
  if (ended.exitCode !== 0)
    throw new Error(`${command.join(' ')} gave ${ended.exitCode}:\n${ended.output.slice(-20_000)}`);
  return ended;
}

/** It starts with a digit, which NATS would take for a number. */
export const newSecret = () => `1${randomBytes(24).toString('hex')}`;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
