// The breakpoint and watchpoint registers of the four Cortex-A57 cores. The kernel lets a debugger set only those of
// the core that it runs on, and each must be linked to a context register, which says in which process it holds.
import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { BreakPointType } from '#horizon/svc/debug';
import { Permission } from '#horizon/svc/memory';
import type { Process } from '../../objects/process';
import type { Thread } from '../../threads/thread';
import type { OnHit, Removal, Watch } from '../points';

const BREAKPOINT_COUNT = 6;
const FIRST_CONTEXT_REGISTER = 4;
const WATCHPOINT_COUNT = 4;
/** Registers are named by number: 16 for breakpoints, and then 16 for watchpoints. */
const FIRST_WATCHPOINT = 16;
const NAME_LIMIT = 32;

const ENABLED = 1;
const FORBIDDEN_FOR_BREAKPOINTS = 0xffffffffff80fe1en;
const FORBIDDEN_FOR_WATCHPOINTS = 0xffffffff00f0e006n;
const BreakpointKind = { Linked: 1 << 20, Context: 1 << 21, Mismatch: 1 << 22 } as const;
const WATCHED_WORD_SIZE = 8;
const SMALLEST_MASK = 3;

interface Setting {
  flags: number;
  address: number;
  /** Of a context register. */
  process?: Process;
}

/** A range of a power of two, or else the run of selected bytes. */
function watchOf({ flags, address }: Setting): Watch {
  const accesses = (flags >> 3) & Permission.ReadWrite;
  const [bytes, maskBits] = [(flags >> 5) & 0xff, (flags >> 24) & 0x1f];
  if (maskBits >= SMALLEST_MASK) return { address: address - (address % 2 ** maskBits), size: 2 ** maskBits, accesses };
  const first = 31 - Math.clz32(bytes & -bytes);
  const size = bytes ? 32 - Math.clz32(bytes) - first : 0;
  return { address: address - (address % (WATCHED_WORD_SIZE / 2)) + first, size, accesses };
}

export class DebugRegisters {
  private readonly cores = Array.from({ length: CORE_COUNT }, () => new Map<number, Setting>());
  private removals: Removal[] = [];

  /** `processOf` is called for a context register, whose value is a handle. */
  set(core: number, name: number, wideFlags: bigint, address: number, processOf: () => Process): void {
    if (name >= NAME_LIMIT) throw KernelResult.InvalidEnumValue;
    const isWatchpoint = name >= FIRST_WATCHPOINT;
    if (name >= (isWatchpoint ? FIRST_WATCHPOINT + WATCHPOINT_COUNT : BREAKPOINT_COUNT))
      throw KernelResult.NotSupported;
    const setting: Setting = { flags: Number(BigInt.asUintN(32, wideFlags)), address };
    const { flags } = setting;
    if (flags & ENABLED) {
      if (wideFlags & (isWatchpoint ? FORBIDDEN_FOR_WATCHPOINTS : FORBIDDEN_FOR_BREAKPOINTS)) {
        throw KernelResult.InvalidCombination;
      }
      if (!isWatchpoint && !(flags & (BreakpointKind.Linked | BreakpointKind.Context))) {
        throw KernelResult.InvalidCombination;
      }
      if (flags & BreakpointKind.Context) {
        if (name < FIRST_CONTEXT_REGISTER) throw KernelResult.NotSupported;
        if (flags & BreakpointKind.Mismatch) throw KernelResult.InvalidCombination;
        setting.process = processOf();
      }
      this.cores[core]?.set(name, setting);
    } else {
      this.cores[core]?.delete(name);
    }
    this.apply();
  }

  forget(process: Process): void {
    for (const registers of this.cores) {
      for (const [name, setting] of registers) if (setting.process === process) registers.delete(name);
    }
    this.apply();
  }

  private apply(): void {
    for (const remove of this.removals) remove();
    this.removals = this.cores.flatMap((registers, core) =>
      [...registers].flatMap(([name, setting]) => {
        const context = registers.get((setting.flags >> 16) & 0xf);
        if (setting.process || !context?.process || !(context.flags & BreakpointKind.Linked)) return [];
        return this.install(context.process, core, setting, name >= FIRST_WATCHPOINT);
      }),
    );
  }

  private install(process: Process, core: number, setting: Setting, isWatchpoint: boolean): Removal[] {
    const { debugging } = process.kernel;
    const type = isWatchpoint ? BreakPointType.Data : BreakPointType.Instruction;
    const onHit: OnHit = (thread: Thread, address) => {
      if (thread.core === core && thread.isSchedulable) debugging.guests.reportBreakpoint(thread, address, type);
    };
    const [points, watch] = [debugging.pointsOf(process), watchOf(setting)];
    if (!process.pageTable.contains(setting.address, 1) || (isWatchpoint && watch.size === 0)) return [];
    return [isWatchpoint ? points.addWatchpoint(watch, onHit) : points.addBreakpoint(setting.address, onHit)];
  }
}
