// Lets a gateway see and steer a console. Runs belong to this process, so they never depend on the gateway's.
import path from 'node:path';
import * as subjects from '#mesh/watch-subjects';
import type { ConsoleCommand } from '#proto/console';
import type { HostStatus, StartRun } from '#proto/watch';
import type { Console } from '../console/console';
import type { Draft } from '../options/group';
import { execute, type Execution } from '../run/execute';
import type { RunResult } from '../run/result';
import { pathOutside, takeRequest } from './handover';

export class Host {
  private latest: Draft | undefined;
  private runNumber = 0;
  private isRunning = false;

  /** Without `onRun`, the gateway cannot start runs. */
  constructor(
    private readonly console: Console,
    private readonly onRun?: (runFolder: string, result: Promise<RunResult>) => void,
  ) {
    const { bus } = console;
    bus.answer(subjects.hostStatus, () => this.status());
    bus.answer(subjects.startRun, (order) => ({ refusal: this.start(order) }));
    bus.answer(subjects.command, (command) => {
      this.obey(command);
      return {};
    });
  }

  execute(execution: Execution): Promise<RunResult> {
    this.latest = execution.request;
    this.runNumber++;
    this.isRunning = true;
    this.console.bus.publish(subjects.runStarted, {});
    return execute(this.console, execution).finally(() => (this.isRunning = false));
  }

  private start({ runFolder, timeoutNs }: StartRun): string {
    if (!this.onRun) return 'this console does one run only; "atoll up" starts one that takes more';
    if (this.isRunning) return `the console is busy with ${this.latest?.settings.runFolder}`;
    if (!this.console.isReusable) return 'the console is being replaced; try again in a moment';
    const request = takeRequest(runFolder);
    if (!request) return `${runFolder} holds no request; the console must be on the same machine`;
    const { sharedFolder } = this.console.processes;
    const stray = sharedFolder && pathOutside(sharedFolder, request);
    if (stray) return `${stray} is outside ${sharedFolder}, the only folder that the console's processes share`;
    this.onRun(runFolder, this.execute({ request, timeoutNs }));
    return '';
  }

  private obey({ command }: ConsoleCommand): void {
    if (!this.isRunning || command?.$case === 'run') return;
    if (command?.$case === 'end') this.console.end(command.value);
    else this.console.send(command);
  }

  private status(): HostStatus {
    const { latest, runNumber, isRunning } = this;
    const { processes } = this.console;
    return {
      pid: process.pid,
      acceptsRuns: this.onRun !== undefined,
      runFolder: latest?.settings.runFolder ?? '',
      runNumber,
      program: path.basename(latest?.program?.arguments[0] ?? ''),
      isRunning,
      hasGuestSysmodules: (latest?.sysmodules.length ?? 0) > 0,
      processes: Object.entries(processes.pids).map(([name, pid]) => ({
        name,
        pid,
        isRunning: processes.isRunning(name),
        restarts: processes.restarts[name] ?? 0,
        residentBytes: processes.residentBytes?.[name],
      })),
    };
  }
}
