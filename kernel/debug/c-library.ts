// libnx tells the loader that all went well however the program ends: main's result is thrown away, and abort() is
// an ordinary exit. So the kernel keeps breakpoints of its own in the C library.
import { decodeList, decodeText, encode, u32 } from '#horizon/binary/codec';
import type { Module } from '#horizon/formats/program';
import type { SymbolFile } from '#proto/debug';
import type { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { callDistance, framePointerOffset, INSTRUCTION_SIZE, NOP, stackGrowth } from './instructions';
import { peek } from './memory';
import type { OnHit, Points, Removal } from './points';

const MAX_TEXT_SIZE = 512;
/** `mov w0, #6`, which is SIGABRT, and `mov w0, #1`. */
const LOAD_SIGNAL = 0x528000c0;
const LOAD_STATUS = 0x52800020;
const WINDOW_SIZE = 8 * INSTRUCTION_SIZE;

/**
 * The offsets at which newlib's abort() calls _exit. It is known by its shape: a push, raise(SIGABRT), _exit(1), and
 * then no epilogue, but padding or the next function's first push.
 */
export function findAborts({ image, rodataOffset }: Pick<Module, 'image' | 'rodataOffset'>): number[] {
  const code = Buffer.from(image.buffer, image.byteOffset, Math.min(rodataOffset, image.length));
  const needle = encode(u32, LOAD_SIGNAL);
  const found: number[] = [];
  for (let at = code.indexOf(needle, INSTRUCTION_SIZE); at >= 0; at = code.indexOf(needle, at + 1)) {
    const start = at - INSTRUCTION_SIZE;
    if (start % INSTRUCTION_SIZE !== 0 || start + WINDOW_SIZE > code.length) continue;
    const words = decodeList(u32, code.subarray(start, start + WINDOW_SIZE));
    const first = framePointerOffset(words[2] ?? 0) === undefined ? 2 : 3;
    const [raise = 0, status, exit = 0, next = 0] = words.slice(first);
    const isBody = callDistance(raise) !== undefined && status === LOAD_STATUS && callDistance(exit) !== undefined;
    const endsThere = next === 0 || next === NOP || stackGrowth(next) > 0;
    if (stackGrowth(words[0] ?? 0) > 0 && isBody && endsThere) found.push(start + (first + 2) * INSTRUCTION_SIZE);
  }
  return found;
}

/** The arguments of __assert_func are the file, the line, the function and the expression. */
function describeAssertion({ process, context }: Thread): string {
  const text = (register: number): string => decodeText(peek(process, context.address(register), MAX_TEXT_SIZE));
  return `assertion failed at ${text(0)}:${context.low(1)}: ${text(3)}`.replaceAll('\n', ' ');
}

export class CLibraryWatch {
  /** The first that was not 0. It outlasts the program, which may have had the loader start another. */
  exitStatus = 0;
  private readonly failedAssertions = new WeakMap<Thread, string>();
  private removals: Removal[] = [];

  constructor(
    private readonly process: Process,
    private readonly points: Points,
  ) {}

  watch(address: number, module: Module, symbols: SymbolFile | undefined): void {
    // The homebrew loader puts each program where the last one was.
    if (this.process.modules.length === 1) for (const remove of this.removals.splice(0)) remove();
    const on = (offset: number | undefined, onHit: OnHit): void => {
      if (offset !== undefined) this.removals.push(this.points.addBreakpoint(address + offset, onHit));
    };
    const aborts = findAborts(module);
    for (const offset of aborts.length > 0 ? aborts : [symbols?.abort]) {
      on(offset, (thread) => thread.kernel.crash(thread, this.failedAssertions.get(thread) ?? 'abort() was called'));
    }
    on(symbols?.assertionFailure, (thread) => this.failedAssertions.set(thread, describeAssertion(thread)));
    on(symbols?.exit, ({ context }) => (this.exitStatus ||= context.low(0) | 0));
  }
}
