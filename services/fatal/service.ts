import type { Value } from '#horizon/binary/codec';
import type { Handler, Inputs } from '#horizon/ipc/interface';
import { Result } from '#horizon/result';
import { FatalPolicy, type CpuContext, type IService } from '#horizon/sysmodules/fatal/sysmodule';
import type { System } from '#runtime/system';

type In = Inputs<typeof IService>;

function describe({ pc, sp, stackTrace, stackTraceSize }: Value<typeof CpuContext>): string {
  const hex = (value: bigint): string => `0x${value.toString(16)}`;
  const frames = stackTrace.slice(0, stackTraceSize).map(hex);
  return `the program reports pc ${hex(pc)}, sp ${hex(sp)}${frames.length ? `, backtrace ${frames.join(' ')}` : ''}`;
}

export class FatalService implements Handler<typeof IService> {
  constructor(private readonly system: System) {}

  throwFatal({ processId, result }: In['ThrowFatal']): void {
    this.raise(processId, result, FatalPolicy.ErrorReportAndErrorScreen);
  }

  throwFatalWithPolicy({ processId, result, policy }: In['ThrowFatalWithPolicy']): void {
    this.raise(processId, result, policy);
  }

  throwFatalWithCpuContext({ processId, result, policy, context }: In['ThrowFatalWithCpuContext']): void {
    this.raise(processId, result, policy, describe(context));
  }

  private raise(processId: number, code: number, policy: number, detail?: string): void {
    const result = Result.of(code);
    // Without the error screen, the console files a report and carries on.
    if (policy === FatalPolicy.ErrorReport)
      this.system.print(`[fatal] error report of process ${processId}: ${result}`);
    else this.system.throwFatal(result, detail);
  }
}
