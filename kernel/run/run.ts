// One run, from loading the program to leaving the console clean for the next.
import path from 'node:path';
import { Result } from '#horizon/result';
import * as subjects from '#mesh/subjects';
import { Outcome, RunSummary, type RunRequest } from '#proto/console';
import type { Kernel } from '../kernel';
import { loadProgram } from '../loader/load';
import { answerWatchers, summariseThreads } from './inspection';
import { runLoop } from './loop';

function load(kernel: Kernel, { program, sysmodules }: RunRequest): void {
  try {
    for (const sysmodule of sysmodules) loadProgram(kernel, sysmodule, 'sysmodule');
    if (!program) throw new Error('the request has no program');
    loadProgram(kernel, program, 'application');
  } catch (thrown) {
    if (!(thrown instanceof Result)) throw thrown;
    kernel.end(Outcome.FAILED, `the kernel refuses to start the program: ${thrown}`);
  }
}

/** Whether gpu-core can take another run. */
async function finishFrames({ hardware, settings, trace }: Kernel): Promise<boolean> {
  const response = await hardware.bus.ask(subjects.finishFrames, {
    pngPath: path.join(settings.runFolder, 'frame.png'),
  });
  if (response?.error) throw new Error(`gpu-core failed: ${response.error}`);
  if (response) trace.addToDigest(response.digest);
  return !response?.isSpent;
}

async function cleanUp({ processes, physical, cpu }: Kernel): Promise<void> {
  for (const { pageTable } of processes.values()) pageTable.cpuSpace.destroy();
  if (cpu.isAvailable) await cpu.reset();
  physical.discardAll();
}

/** The summary goes out before the cleaning up, which only a next run has to wait for. */
export async function performRun(
  kernel: Kernel,
  request: RunRequest,
  finished: (summary: RunSummary) => void,
): Promise<void> {
  const guarded = (work: () => Promise<void> | void): Promise<void> =>
    Promise.resolve()
      .then(work)
      .catch((error: unknown) => kernel.failWith(error));
  const stopAnswering = answerWatchers(kernel);
  await guarded(() => {
    load(kernel, request);
    kernel.input.play(request.input);
    return runLoop(kernel);
  });
  stopAnswering();
  await guarded(() => kernel.debugging.gdb?.finish());
  const summary = RunSummary.create({ threads: summariseThreads(kernel) });
  summary.progress = { timeNs: kernel.clock.now, frames: kernel.journal.frames };
  await guarded(() => kernel.sysmodules.shutDown());
  await guarded(async () => void (summary.isReusable = await finishFrames(kernel)));
  await guarded(() => kernel.recorder.finish());
  kernel.replay?.close();
  await guarded(() => void (summary.digest = kernel.trace.finish()));

  const { journal, ending, cpu } = kernel;
  journal.flush();
  finished({
    ...summary,
    ending,
    leaks: journal.leaks,
    awaitedText: kernel.input.awaitedText,
    warnings: [
      ...journal.warnings,
      ...(kernel.trace.isCut ? ['the trace reached 256 MiB, and lacks the rest of the run'] : []),
      ...(kernel.recorder.isCut ? ['the recording reached 1 GiB, so a replay ends early'] : []),
    ],
    faults: kernel.faults.tallies,
    unimplemented: [...journal.unimplemented],
    reports: [...journal.reports].map(([name, json]) => ({ name, json })),
    isReusable: summary.isReusable && cpu.isAvailable && ending?.outcome !== Outcome.ERROR,
  });
  await cleanUp(kernel);
}
