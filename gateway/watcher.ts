// Knows which run there is to show, and what state its console is in.
import { readFileSync } from 'node:fs';
import { sysmodules } from '#horizon/catalog';
import type { Bus } from '#mesh/bus';
import * as subjects from '#mesh/watch-subjects';
import type { ConsoleCommand } from '#proto/console';
import type { HostStatus } from '#proto/watch';
import { Refusal, Status } from './errors';
import { OpenRun } from './open-run';
import type { Process, State } from './schemas';

export const MAX_UPLOAD_SIZE = 256 << 20;

function residentBytesOf(pid: number): number | undefined {
  try {
    const kilobytes = /^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kilobytes === undefined ? undefined : Number(kilobytes) * 1024;
  } catch {
    return undefined;
  }
}

function isSysmodule(name: string): boolean {
  return sysmodules.some((table) => table.name === name);
}

export class Watcher {
  run: OpenRun | undefined;
  host: HostStatus | undefined;
  private isInspecting = false;

  /** Without a bus there is no console, and only the run folder to show. */
  constructor(
    readonly bus: Bus | undefined,
    runFolder: string | undefined,
    private readonly hasFarm = false,
  ) {
    this.run = runFolder === undefined ? undefined : new OpenRun(runFolder, runFolder);
  }

  async refresh(): Promise<void> {
    const host = (this.host = await this.bus?.request(subjects.hostStatus, {}));
    if (!this.bus || !host?.runFolder) return this.run?.catchUp(false);
    const key = `${this.bus.membership.consoleId}-${host.runNumber}`;
    if (this.run?.key !== key) this.run = new OpenRun(key, host.runFolder, host.program);
    const { run } = this;
    await run.catchUp(host.isRunning);
    // A kernel that a debugger holds, or that is ending its run, may be slow to answer or never do.
    if (host.isRunning && !this.isInspecting) {
      this.isInspecting = true;
      void this.inspect(run).finally(() => (this.isInspecting = false));
    }
  }

  state(): State {
    const acceptsRuns = this.host?.acceptsRuns ?? false;
    return {
      acceptsRuns,
      hasFarm: this.hasFarm,
      maxUploadSize: MAX_UPLOAD_SIZE,
      processes: this.processes(),
      run: this.run?.describe(),
    };
  }

  async requireRun(): Promise<OpenRun> {
    await this.refresh();
    if (!this.run) throw new Refusal(Status.NotFound, 'the console has had no run yet');
    return this.run;
  }

  requireConsole(): Bus {
    const shown = this.hasFarm ? 'a farm' : 'a finished run';
    if (!this.bus) throw new Refusal(Status.Conflict, `this gateway shows ${shown}; "atoll up" starts a console`);
    return this.bus;
  }

  async requireLiveRun(): Promise<Bus> {
    const bus = this.requireConsole();
    await this.refresh();
    if (!this.run?.isLive) throw new Refusal(Status.Conflict, 'no program is running');
    return bus;
  }

  async send(command: ConsoleCommand['command']): Promise<object> {
    return (await this.requireLiveRun()).request(subjects.command, { command });
  }

  async inspect(run: OpenRun): Promise<void> {
    run.inspection = (await this.bus?.ask(subjects.inspect, {}).catch(() => undefined)) ?? run.inspection;
  }

  private processes(): Process[] {
    if (this.host) {
      return this.host.processes.map(({ name, pid, isRunning, restarts, residentBytes }) => ({
        ...{ name, pid, restarts, isSysmodule: isSysmodule(name) },
        state: isRunning ? 'running' : 'dead',
        residentBytes: isRunning ? (residentBytes ?? residentBytesOf(pid)) : undefined,
      }));
    }
    const { processes = {}, restarts = {} } = this.run?.result ?? {};
    return Object.entries(processes).map(([name, pid]) => ({
      ...{ name, pid, isSysmodule: isSysmodule(name) },
      state: 'ended',
      restarts: restarts[name] ?? 0,
    }));
  }
}
