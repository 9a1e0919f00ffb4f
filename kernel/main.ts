// The kernel's process: it owns guest memory, accepts the sysmodules' streams, and does runs for a runner.
import type { Bus } from '#mesh/bus';
import { callsOver, dial, route, serve, type Link } from '#mesh/link';
import { runMember } from '#mesh/member';
import { SharedFile } from '#mesh/shared-file';
import * as subjects from '#mesh/subjects';
import { ConsoleServiceDefinition, Outcome, RunSummary } from '#proto/console';
import type { ConsoleCommand, ConsoleNotice, Ending, RunRequest } from '#proto/console';
import { CpuServiceDefinition } from '#proto/cpu';
import { SysmoduleServiceDefinition } from '#proto/sysmodule';
import { Cpu } from './cpu/cpu';
import { MAILBOX_SIZE } from './cpu/mailbox';
import { Kernel, type Hardware } from './kernel';
import { readImage } from './loader/image';
import { PHYSICAL_MEMORY_SIZE } from './memory/physical';
import type { Notify } from './run/journal';
import { performRun } from './run/run';
import { Attachments } from './sysmodules/attachments';

/** A slice that lasts this long after the run was told to end is a loop that the JIT never leaves. */
const STUCK_AFTER_MS = 1000;

async function attachCpu(bus: Bus, cpu: Cpu, memory: SharedFile): Promise<void> {
  const link = await dial(bus, 'cpu-core', CpuServiceDefinition);
  void link.closed.then(() => (cpu.isAvailable = false));
  await callsOver(link, 'cpu-core')({ memoryPath: memory.path, mailboxPath: cpu.file.path });
}

/** Does the runs that one runner asks for. `enqueue` keeps the runs of all runners in one line. */
function serveRunner(
  hardware: Hardware,
  link: Link<ConsoleNotice, ConsoleCommand>,
  enqueue: (job: () => Promise<void>) => void,
): void {
  const notify: Notify = (notice) => link.send({ notice });
  let kernel: Kernel | undefined;
  let earlyEnding: Ending | undefined;
  let stuckTimer: NodeJS.Timeout | undefined;

  const end = (ending: Ending): void => {
    const running = kernel;
    if (!running) return void (earlyEnding = ending);
    running.outside.enter({ $case: 'end', value: ending });
    running.debugging.gdb?.release();
    stuckTimer ??= setTimeout(() => {
      // The loop has seen the ending, and the run is only slow to shut down.
      if (running.ending) return;
      running.end(ending.outcome, ending.cause);
      hardware.cpu.isAvailable = false;
    }, STUCK_AFTER_MS);
  };
  const finished = (summary: RunSummary): void => {
    clearTimeout(stuckTimer);
    kernel = stuckTimer = undefined;
    notify({ $case: 'finished', value: summary });
  };
  const run = async (request: RunRequest): Promise<void> => {
    try {
      if (request.program) readImage(request.program);
      kernel = new Kernel(hardware, request, notify);
    } catch (error) {
      return finished(RunSummary.create({ ending: { outcome: Outcome.ERROR, cause: String(error) } }));
    }
    kernel.ending = earlyEnding;
    await performRun(kernel, request, finished);
  };

  link.onMessage(({ command }) => {
    if (command?.$case === 'end') end(command.value);
    if (command && command.$case !== 'end' && command.$case !== 'run') kernel?.outside.enter(command);
    if (command?.$case === 'run') {
      earlyEnding = undefined;
      enqueue(() => run(command.value));
    }
  });
  void link.closed.then(() => end({ outcome: Outcome.STOPPED, cause: 'the runner has gone', detail: '' }));
}

runMember('kernel', async ({ bus }) => {
  // Cores in other containers cannot see this process in /proc, and share a tmpfs with it instead.
  const folder = process.env.ATOLL_MEMORY_FOLDER;
  const memory = new SharedFile('atoll-memory', PHYSICAL_MEMORY_SIZE, folder);
  const cpu = new Cpu(new SharedFile('atoll-mailbox', MAILBOX_SIZE, folder));
  const hardware = { bus, memory, cpu, attachments: new Attachments(bus) };
  bus.answer(subjects.guestMemory, () => ({ path: memory.path, size: PHYSICAL_MEMORY_SIZE }));

  let line = attachCpu(bus, cpu, memory);
  const enqueue = (job: () => Promise<void>): void => void (line = line.then(job));
  const forRunners = route(ConsoleServiceDefinition, (link) => serveRunner(hardware, link, enqueue));
  await serve(bus, 'kernel', SysmoduleServiceDefinition, (link) => hardware.attachments.accept(link), forRunners);
});
