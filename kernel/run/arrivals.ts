import type { Arrival } from '#proto/recording';
import type { Kernel } from '../kernel';

function apply(kernel: Kernel, { arrival }: Arrival): void {
  switch (arrival?.$case) {
    case 'wake':
      return kernel.sysmodules.named(arrival.value)?.post({ $case: 'outside', value: {} });
    case 'death':
      return kernel.sysmodules.named(arrival.value)?.kill();
    case 'userAction':
      return kernel.input.perform(arrival.value);
    case 'end':
      return kernel.end(arrival.value.outcome, arrival.value.cause);
    case 'addFault':
      return kernel.faults.add(arrival.value);
    case 'removeFault':
      return kernel.faults.remove(arrival.value);
    case 'play':
      kernel.isPaused = false;
      return kernel.input.play(arrival.value.steps);
    case 'perform':
      return kernel.input.playBeside(arrival.value.steps);
    case undefined:
  }
}

/**
 * Lets in the next arrival that is due, if any, and says whether there was one. Each takes a nanosecond, so that its
 * time alone tells a replay where it came.
 */
export function admitArrival(kernel: Kernel): boolean {
  const { replay, outside, clock } = kernel;
  const arrival = replay && replay.nextArrivalNs <= clock.now ? replay.takeArrival() : outside.takeArrival();
  if (!arrival) return false;
  kernel.recorder.arrival(arrival);
  clock.now++;
  apply(kernel, arrival);
  return true;
}
