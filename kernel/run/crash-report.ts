import { Result } from '#horizon/result';
import { MILLISECOND } from '#horizon/time';
import { Register } from '../cpu/context';
import type { Thread } from '../threads/thread';

const REGISTERS_PER_LINE = 4;
const NAMES: Record<number, string> = {
  [Register.Fp]: 'fp',
  [Register.Lr]: 'lr',
  [Register.Sp]: 'sp',
  [Register.Pc]: 'pc',
};

function describeRegisters({ context }: Thread): string[] {
  const cells = Array.from({ length: Register.Pc + 1 }, (_, register) => {
    const name = NAMES[register] ?? `x${register}`;
    return `${name.padStart(3)} ${context.get(register).toString(16).padStart(16, '0')}`;
  });
  const lines: string[] = [];
  while (cells.length > 0) lines.push(`  ${cells.splice(0, REGISTERS_PER_LINE).join('  ')}`);
  return lines;
}

function describeCalls({ recentCalls }: Thread): string[] {
  return recentCalls.map(({ timeNs, title, result }) => {
    const answer = result === undefined ? 'no reply yet' : result === 0 ? 'success' : Result.of(result);
    return `  ${(timeNs / MILLISECOND).toFixed(3).padStart(10)} ms  ${title}: ${answer}`;
  });
}

export function describeCrash(thread: Thread): string {
  const { process, context } = thread;
  const place = (register: number): string => process.locate(context.get(register));
  return [
    `In ${thread.description} of ${process.description}, at ${place(Register.Pc)}, called from ${place(Register.Lr)}`,
    '',
    'Registers:',
    ...describeRegisters(thread),
    ...(thread.recentCalls.length > 0 ? ['', 'Last IPC calls:', ...describeCalls(thread)] : []),
  ].join('\n');
}
