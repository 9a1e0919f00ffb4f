// The gateway's process: the dashboard and its API, for a console that it joins over NATS, a finished run or a farm.
import type { AddressInfo } from 'node:net';
import { Bus } from '#mesh/bus';
import { membershipFromEnvironment } from '#mesh/membership';
import { ExitCode, GATEWAY_SETTINGS, LISTENING, reasonOf, type GatewaySettings } from '../runner/index';
import { Farm } from './farm/farm';
import { Broadcast } from './live/broadcast';
import { createServer } from './server';
import { Sources } from './sources';
import { Watcher } from './watcher';

async function main({ host, port, token, runFolder, hasConsole, farm }: GatewaySettings): Promise<void> {
  process.title = 'atoll gateway';
  const bus = hasConsole ? await Bus.connect(membershipFromEnvironment(), 'gateway') : undefined;
  const watcher = new Watcher(bus, runFolder, farm !== undefined);
  const broadcast = new Broadcast(watcher);
  const server = await createServer(new Sources(watcher, farm && new Farm(farm)), broadcast, token);
  await server.listen({ host, port }).catch((error: unknown) => {
    console.error(`cannot listen on port ${port} of ${host}: ${reasonOf(error)}`);
    process.exit(ExitCode.Usage);
  });
  broadcast.start((error) => console.error(`atoll: the gateway cannot follow the run: ${reasonOf(error)}`));
  console.error(`${LISTENING} ${(server.server.address() as AddressInfo).port}`);
}

const settings = process.env[GATEWAY_SETTINGS];
if (!settings)
  throw new Error(
    'This process is started by "atoll up", "atoll show", "atoll run --dashboard" or "atoll farm serve".',
  );
void main(JSON.parse(settings) as GatewaySettings);
