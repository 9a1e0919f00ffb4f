import { setTimeout } from 'node:timers/promises';
import type { Command } from 'commander';
import { Outcome } from '#proto/console';
import { Console } from '../console/console';
import { addressOptions, GatewayProcess, type Address } from '../hosting/gateway-process';
import { Host } from '../hosting/host';
import { untilInterrupted } from '../interrupt';
import type { RunResult } from '../run/result';
import { Terminal } from '../run/terminal';

const CHECK_EVERY_MS = 250;

class Service {
  private readonly terminal = new Terminal();
  private readonly gateway: GatewayProcess;
  private latest: { runFolder: string; finished: Promise<void> } | undefined;
  private hasAnnounced = false;
  private interruption: string | undefined;

  constructor(address: Address) {
    this.gateway = new GatewayProcess(address);
  }

  /** A console that breaks down is replaced, behind the same address. */
  async serve(): Promise<void> {
    void untilInterrupted().then((cause) => (this.interruption = cause));
    while (!this.interruption) await this.serveOneConsole();
  }

  private async serveOneConsole(): Promise<void> {
    const console = await Console.start();
    try {
      new Host(console, (runFolder, result) => this.follow(runFolder, result));
      console.launchUsualSysmodules();
      await this.gateway.start({ membership: console.bus.membership, runFolder: this.latest?.runFolder });
      if (this.hasAnnounced) this.terminal.note('the console broke down, and has been replaced');
      else process.stdout.write(`${this.gateway.url}\n`);
      this.hasAnnounced = true;
      while (!this.interruption && console.isReusable) await setTimeout(CHECK_EVERY_MS);
      if (this.interruption) console.end({ outcome: Outcome.STOPPED, cause: this.interruption, detail: '' });
      await this.latest?.finished;
    } finally {
      await this.gateway.stop();
      await console.stop();
    }
  }

  private follow(runFolder: string, result: Promise<RunResult>): void {
    const finished = result.then(
      ({ outcome, cause }) => this.terminal.note(`${runFolder}: ${outcome}: ${cause}`),
      (error: Error) => this.terminal.note(`${runFolder}: ${error.message}`),
    );
    this.latest = { runFolder, finished };
  }
}

export function addUpCommand(atoll: Command): void {
  const command = atoll
    .command('up')
    .description('keep a warm console with a dashboard and an API, and print their address')
    .action((address: Address) => new Service(address).serve());
  for (const option of addressOptions()) command.addOption(option);
}
