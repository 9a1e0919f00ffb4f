import { failureOf, LAST_RESORT } from '#horizon/failures';
import { IHipcManager } from '#horizon/ipc/control';
import { covers, type Target } from '../faults/target';
import { decodeCall, hasFailed } from '../trace/decode';
import { readCalls } from '../trace/read';

/**
 * The fault rules that fail each call of a clean run, once and from then on. A budget may cut the list short, so first
 * calls come before repeats, and commands with a failure of their own before those that can only lose their server.
 */
export function planSweep(runFolder: string, only: Target[]): string[] {
  const commands = new Map<string, { count: number; action: string; succeeded: number[] }>();
  const calls = [...readCalls(runFolder)].sort((a, b) => a.request.id - b.request.id);
  for (const call of calls) {
    const { request } = call;
    const isCommand = /^[A-Z]/.test(request.command) && request.interface !== IHipcManager.name;
    if (!isCommand || (only.length > 0 && !only.some((target) => covers(target, request)))) continue;
    const name = `${request.sysmodule}.${request.interface}.${request.command}`;
    const command = commands.get(name) ?? {
      count: 0,
      action: failureOf(request.sysmodule, request.command),
      succeeded: [],
    };
    commands.set(name, command);
    command.count++;
    // A call that fails anyway, or that a sysmodule makes, tests no new path of the program.
    if (request.threadId !== 0 && !hasFailed(decodeCall(call))) command.succeeded.push(command.count);
  }
  const points = [...commands].flatMap(([name, { action, succeeded }]) =>
    succeeded.map((when, repeat) => ({
      rule: `${name},${action},when=${when}`,
      repeat,
      isLastResort: action === LAST_RESORT,
    })),
  );
  const rank = ({ repeat, isLastResort }: (typeof points)[number]): number =>
    (isLastResort ? 8 : 0) + repeat * (isLastResort ? 8 : 1);
  return points.sort((a, b) => rank(a) - rank(b)).flatMap(({ rule }) => [rule, `${rule}+`]);
}
