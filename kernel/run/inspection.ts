// What a watcher can see of a run. Looking changes nothing.
import * as subjects from '#mesh/watch-subjects';
import type { ThreadSummary } from '#proto/console';
import type { Inspection } from '#proto/watch';
import { Register } from '../cpu/context';
import type { Kernel } from '../kernel';

/** A guest decides how many handles there are. */
const MAX_LISTED_HANDLES = 2048;

export function summariseThreads({ processes }: Kernel): ThreadSummary[] {
  return [...processes.values()].flatMap((process) =>
    [...process.threads].map((thread) => ({
      id: thread.id,
      processId: process.id,
      state: thread.describeState(),
      location: process.locate(thread.context.get(Register.Pc)),
    })),
  );
}

function inspect(kernel: Kernel): Inspection {
  const { clock, journal, pace, faults, processes } = kernel;
  const handles = [...processes.values()].flatMap(({ id, handles }) =>
    handles.list().map(([handle, { description }]) => ({ processId: id, handle, object: description })),
  );
  return {
    progress: { timeNs: clock.now, frames: journal.frames },
    isPaused: pace.isPaused,
    isRealTime: pace.isRealTime,
    threads: summariseThreads(kernel),
    handles: handles.slice(0, MAX_LISTED_HANDLES),
    faults: faults.states,
    unimplemented: [...journal.unimplemented],
  };
}

/** Until the function that it returns is called. */
export function answerWatchers(kernel: Kernel): () => void {
  const { bus } = kernel.hardware;
  const subscriptions = [
    bus.answer(subjects.inspect, () => inspect(kernel)),
    bus.answer(subjects.changePace, (change) => {
      kernel.pace.change(change);
      return {};
    }),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}
