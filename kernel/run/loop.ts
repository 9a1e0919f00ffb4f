// The kernel's main loop: fire timers, do errands, run a slice of a thread, and handle why it stopped.
import { setImmediate } from 'node:timers/promises';
import { MILLISECOND } from '#horizon/time';
import { Outcome } from '#proto/console';
import { Register } from '../cpu/context';
import { Stop } from '../cpu/mailbox';
import type { Kernel } from '../kernel';
import { dispatchSvc } from '../svc/dispatch';
import { faultOf } from '../threads/exceptions';
import type { Thread } from '../threads/thread';
import { admitArrival } from './arrivals';

const MAX_SLICE_NS = 2 * MILLISECOND;
/** What entering and leaving the kernel costs a thread. */
const KERNEL_ENTRY_COST_NS = 250;
/** In wall time. */
const BREATHE_EVERY_MS = 8;
const PROGRESS_EVERY_MS = 200;

function handleStop(kernel: Kernel, thread: Thread): void {
  const { cpu, scheduler } = kernel;
  const { stop } = cpu;
  scheduler.charge(thread, cpu.executed + (stop === Stop.BudgetSpent ? 0 : KERNEL_ENTRY_COST_NS));
  if (stop === Stop.BudgetSpent) return;
  if (stop === Stop.Svc) return dispatchSvc(thread, cpu.svcId);
  const trap = stop === Stop.Brk && thread.process.traps.get(thread.context.address(Register.Pc));
  if (trap) trap(thread);
  else thread.process.exceptions.raise(thread, faultOf(thread, stop, cpu.faultAddress));
}

/** With no thread to run, the clock jumps ahead, unless a guest is waiting for the outside world. */
async function idle(kernel: Kernel): Promise<void> {
  const { clock, scheduler, sysmodules, outside, replay } = kernel;
  const targetNs = Math.min(clock.nextForegroundNs, scheduler.stallEndNs);
  if (sysmodules.isWaitingOutside && !replay) {
    return clock.stepTowards(await outside.sleepTowards(Math.min(targetNs, clock.nextDueNs)));
  }
  // In a replay, a wait for the outside ends with a recorded arrival, or with the run.
  const outsideNs = sysmodules.isWaitingOutside
    ? Math.min(replay?.nextArrivalNs ?? Infinity, kernel.durationNs)
    : Infinity;
  if (Math.min(targetNs, outsideNs) === Infinity)
    kernel.end(Outcome.DEADLOCK, 'every thread waits, and nothing can wake any');
  else if (sysmodules.isWaitingOutside) clock.stepTowards(Math.min(targetNs, outsideNs));
  else clock.idleTowards(targetNs);
}

export async function runLoop(kernel: Kernel): Promise<void> {
  const { clock, scheduler, debugging, errands, outside, sysmodules, journal } = kernel;
  let [lastBreathMs, lastProgressMs] = [0, 0];
  for (;;) {
    const wallMs = performance.now();
    if (wallMs - lastBreathMs > BREATHE_EVERY_MS) {
      journal.flush();
      if (wallMs - lastProgressMs > PROGRESS_EVERY_MS) {
        journal.reportProgress();
        kernel.trace.flush();
        kernel.recorder.flush();
        lastProgressMs = wallMs;
      }
      await setImmediate();
      lastBreathMs = performance.now();
    }
    if (outside.hasArrivals) outside.admitArrivals();
    if (!kernel.ending) clock.fireDue();
    if (!errands.isEmpty) await errands.runAll();
    if (kernel.ending) return;
    if (clock.nextDueNs <= clock.now) continue;

    if (!sysmodules.isWaitingOutside || kernel.replay) outside.stopPacing();
    else if (clock.now > outside.limitNs()) await outside.sleepTowards(clock.now);
    const thread = scheduler.pick();
    if (admitArrival(kernel)) continue;
    if (kernel.isPaused) {
      outside.stopPacing();
      await outside.sleepTowards(Infinity);
      continue;
    }
    if (kernel.pace.mustWait) {
      if (kernel.pace.isPaused) outside.stopPacing();
      await kernel.pace.wait();
      continue;
    }
    if (!thread) {
      await idle(kernel);
      continue;
    }
    const nowNs = clock.now;
    const budget = Math.max(1, Math.min(clock.nextDueNs - nowNs, scheduler.sliceEndNs - nowNs, MAX_SLICE_NS));
    const { context, process } = thread;
    const slice = { space: process.pageTable.cpuSpace, context, nowNs, budget, isSingleStep: false };
    const running = debugging.execute(thread, slice);
    const stopped = running instanceof Promise ? await running : running;
    if (stopped) handleStop(kernel, stopped);
  }
}
