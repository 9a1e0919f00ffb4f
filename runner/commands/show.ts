import path from 'node:path';
import type { Command } from 'commander';
import { addressOptions, GatewayProcess, type Address } from '../hosting/gateway-process';
import { untilInterrupted } from '../interrupt';
import { readResult } from '../run/recording';
import { readTrace } from '../trace/read';

async function show(runFolder: string, address: Address): Promise<void> {
  // Both refuse what is not a run's, and say why.
  const trace = readTrace(runFolder);
  trace.next();
  trace.return(undefined);
  readResult(runFolder);

  const gateway = new GatewayProcess(address);
  await gateway.start({ runFolder: path.resolve(runFolder) });
  const interrupted = untilInterrupted();
  console.log(gateway.url);
  await interrupted;
  await gateway.stop();
}

export function addShowCommand(atoll: Command): void {
  const command = atoll
    .command('show')
    .description('open a finished run in the dashboard, and print its address')
    .argument('<run folder>')
    .action(show);
  for (const option of addressOptions()) command.addOption(option);
}
