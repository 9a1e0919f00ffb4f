import { PmResult } from '#horizon/results/pm';
import { programIdOf } from '#horizon/sysmodules/ns/control-data';
import type { ProcessSummary } from '#proto/sysmodule';
import type { System } from '#runtime/system';

/** Looks up guest processes, under the several names that pm's ports have for the same three questions. */
export class ProcessDirectory {
  readonly getProcessIdDeprecated = this.getProcessId;
  readonly atmosphereGetProcessId = this.getProcessId;
  readonly getApplicationProcessIdDeprecated = this.getApplicationProcessId;
  readonly getApplicationProcessIdForShell = this.getApplicationProcessId;
  readonly getApplicationProcessIdForShellDeprecated = this.getApplicationProcessId;

  constructor(private readonly system: System) {}

  async getProgramId({ processId }: { processId: number }): Promise<{ programId: bigint }> {
    return { programId: programIdOf(await this.find((process) => process.processId === processId)) };
  }

  getProcessId({ programId }: { programId: bigint }): Promise<{ processId: number }> {
    return this.find((process) => programIdOf(process) === programId);
  }

  getApplicationProcessId(): Promise<{ processId: number }> {
    return this.find((process) => process.isApplication);
  }

  private async find(isWanted: (process: ProcessSummary) => boolean): Promise<ProcessSummary> {
    const process = (await this.system.listProcesses()).find(isWanted);
    if (!process) throw PmResult.ProcessNotFound;
    return process;
  }
}
