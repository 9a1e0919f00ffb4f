import { setTimeout } from 'node:timers/promises';
import type { Command } from 'commander';
import { membershipFromEnvironment } from '#mesh/membership';
import { Outcome } from '#proto/console';
import { Console } from '../console/console';
import { ConsoleError, reasonOf, UsageError } from '../errors';
import { addressOptions, GatewayProcess, type Address } from '../hosting/gateway-process';
import { Host } from '../hosting/host';
import { untilInterrupted } from '../interrupt';
import type { RunResult } from '../run/result';
import { Terminal } from '../run/terminal';

const CHECK_EVERY_MS = 250;

interface Options extends Address {
  attach?: boolean;
}

function attach(): Promise<Console> {
  try {
    return Console.attach(membershipFromEnvironment(), process.cwd()).catch((error: unknown) => {
      throw new ConsoleError(`cannot attach to the console: ${reasonOf(error)}`);
    });
  } catch {
    throw new UsageError('--attach needs ATOLL_NATS_URL, ATOLL_CONSOLE_ID and ATOLL_SECRET in the environment');
  }
}

class Service {
  private readonly terminal = new Terminal();
  private readonly gateway: GatewayProcess;
  private latest: { runFolder: string; finished: Promise<void> } | undefined;
  private hasAnnounced = false;
  private interruption: string | undefined;

  constructor(private readonly options: Options) {
    this.gateway = new GatewayProcess(options);
  }

  /** A console that breaks down is replaced, behind the same address. */
  async serve(): Promise<void> {
    const interrupted = untilInterrupted().then((cause) => void (this.interruption = cause));
    while (!this.interruption) {
      const console = await (this.options.attach ? Promise.race([attach(), interrupted]) : Console.start());
      if (console) await this.serveOneConsole(console);
    }
  }

  /** A container's output is kept in logs, which are no place for a token that the user knows. */
  private get url(): string {
    return this.options.attach && process.env.ATOLL_TOKEN ? `${new URL(this.gateway.url).origin}/` : this.gateway.url;
  }

  private async serveOneConsole(console: Console): Promise<void> {
    try {
      new Host(console, (runFolder, result) => this.follow(runFolder, result));
      console.launchUsualSysmodules();
      await this.gateway.start({ membership: console.bus.membership, runFolder: this.latest?.runFolder });
      if (this.hasAnnounced) this.terminal.note('the console broke down, and has been replaced');
      else process.stdout.write(`${this.url}\n`);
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

async function runUp(options: Options): Promise<void> {
  try {
    await new Service(options).serve();
  } finally {
    // An attached console outlives this process, and its streams would keep it waiting.
    if (options.attach) setImmediate(() => process.exit());
  }
}

export function addUpCommand(atoll: Command): void {
  const command = atoll
    .command('up')
    .description('keep a warm console with a dashboard and an API, and print their address')
    .option('--attach', 'start no console, but serve the one that the environment names, as docker-compose.yml does')
    .action(runUp);
  for (const option of addressOptions()) command.addOption(option);
}
