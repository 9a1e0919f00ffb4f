// Which faults mean something for a command, by its row.
import type { Command } from './interface';
import type { Side } from './signature';

function hasData({ buffers }: Side): boolean {
  return buffers.some(({ isFixedSize }) => !isFixedSize);
}

/** `action` is a name from docs/faults.md. A command that no table describes takes those that need no row. */
export function admitsFault(command: Command | undefined, action: string): boolean {
  const signature = command?.signature;
  if (action === 'errno') return ['ret', 'errno'].every((field) => command?.row.out?.[field]);
  if (action === 'truncate') return !signature || hasData(signature.input) || hasData(signature.output);
  if (action !== 'corrupt' || !signature) return true;
  return hasData(signature.input) || signature.output.buffers.length > 0 || signature.output.usedSize > 0;
}

export function admitsSvcFault(row: { returns?: string }, action: string): boolean {
  return action === 'delay' || action === 'hang' || (action === 'error' && !row.returns);
}

/** The name of an action in a FaultRule. */
export function actionName(action: { $case: string } | undefined): string {
  return action?.$case === 'delayNs' ? 'delay' : (action?.$case ?? '');
}
