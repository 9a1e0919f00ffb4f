import { Result } from '#horizon/result';
import { State } from '#horizon/svc/memory';
import { MILLISECOND } from '#horizon/time';
import { Outcome, type Ending } from '#proto/console';
import type { StackFrame } from '#proto/debug';
import { Register } from '../cpu/context';
import { walkStack } from '../debug/backtrace';
import type { Fault } from '../threads/exceptions';
import type { Thread } from '../threads/thread';

const REGISTERS_PER_LINE = 4;
/** Of a deep stack, so many frames are shown from each end. */
const INNER_FRAMES = 32;
const OUTER_FRAMES = 12;
/** How far below sp one instruction can push, and how large a frame is thought to be at most. */
const MAX_PUSH_SIZE = 0x200;
const MAX_FRAME_SIZE = 16 << 20;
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

/** The middle of a recursion is left out too. */
function listFrames(thread: Thread): StackFrame[] {
  const all = walkStack(thread);
  return all.flatMap(({ address, isGuess }, depth) => {
    const isRepeat = all[depth - 1]?.address === address && all[depth + 1]?.address === address;
    if (isRepeat || (depth >= INNER_FRAMES && depth < all.length - OUTER_FRAMES)) return [];
    const found = thread.process.modules.find((at) => address >= at.address && address < at.address + at.size);
    const offset = (address - BigInt(found?.address ?? 0)).toString(16);
    return [{ depth, module: found && { name: found.name, size: found.size }, offset, isGuess }];
  });
}

/** An access near sp, in the gap below a stack. */
function isStackOverflow({ process: { pageTable }, context }: Thread, fault: Fault): boolean {
  const [address, sp, { end }] = [Number(fault.address), context.address(Register.Sp), pageTable.layout];
  if (address >= end || address < sp - MAX_PUSH_SIZE) return false;
  const gap = pageTable.blockAt(address);
  if (gap.value.state !== State.Free || gap.end >= end || gap.end - sp > MAX_FRAME_SIZE) return false;
  return pageTable.blockAt(gap.end).value.state === State.Stack && sp < gap.end + MAX_PUSH_SIZE;
}

export interface Crash {
  cause: string;
  /** If the processor raised it. */
  fault?: Fault | undefined;
  /** Goes at the end of the report. */
  remark?: string;
}

/** The runner, which has the symbols, puts the backtrace in front of the detail. */
export function describeCrash(thread: Thread, { cause, fault, remark }: Crash): Ending {
  const detail = [
    'Registers:',
    ...describeRegisters(thread),
    ...(thread.recentCalls.length > 0 ? ['', 'Last IPC calls:', ...describeCalls(thread)] : []),
    ...(remark ? ['', remark] : []),
  ].join('\n');
  return {
    outcome: Outcome.CRASHED,
    cause: fault && isStackOverflow(thread, fault) ? `stack overflow: ${cause}` : cause,
    detail,
    backtrace: { owner: `${thread.description} of ${thread.process.description}`, frames: listFrames(thread) },
  };
}
