import { actionName, admitsSvcFault } from '#horizon/ipc/faults';
import type { SvcRow } from '#horizon/svc/parameters';
import type { Thread } from '../threads/thread';

/** Says whether a fault has taken over an SVC. A delay does the SVC afterwards, through `perform`. */
export function injectSvcFault(thread: Thread, name: string, row: SvcRow, perform: () => void): boolean {
  const { context, kernel } = thread;
  const admits = (action?: { $case: string }): boolean => admitsSvcFault(row, actionName(action));
  const rule = kernel.faults.choose({ targets: ['svc'], interface: '', command: name, admits })?.rule;
  if (!rule) return false;
  const x0 = context.get(0);
  const onTimeout = (): void => {
    thread.resume();
    context.set(0, x0);
    perform();
  };
  const timeoutNs = rule.action?.$case === 'delayNs' ? rule.action.value : -1;
  if (rule.action?.$case === 'error') context.set(0, rule.action.value);
  else thread.block({ describe: () => `${name}, which the fault ${rule.text} holds up`, timeoutNs, onTimeout });
  return true;
}
