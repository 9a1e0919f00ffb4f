import { ClientSession } from '../ipc/session';
import type { Process } from '../objects/process';

/** What a process that is about to end has left open, but for the handles to itself and its main thread. */
export function findLeaks(process: Process): string[] {
  const handles = process.handles.list().flatMap(([, object]) => {
    if (object === process || object === process.mainThread) return [];
    const table = object instanceof ClientSession && !(object.target instanceof Map) ? object.target : undefined;
    return [table ? `${object.description} (${table.name})` : object.description];
  });
  return [...handles, ...process.kernel.router.domains.describeObjects()];
}
