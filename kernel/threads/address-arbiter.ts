// Waiting on a value in memory, as a futex does.
import { decode, s64 } from '#horizon/binary/codec';
import { KernelResult } from '#horizon/results/kernel';
import type { Process } from '../objects/process';
import { remove, type Thread } from './thread';

export const Arbitration = { IfLess: 0, DecrementIfLess: 1, IfEqual: 2, IfEqual64: 3 } as const;
export const Signal = { Plain: 0, IncrementIfEqual: 1, ModifyByWaiterCountIfEqual: 2 } as const;

export class AddressArbiter {
  private readonly sleepers: { thread: Thread; address: number }[] = [];

  constructor(private readonly process: Process) {}

  wait(thread: Thread, address: number, type: number, value: bigint, timeoutNs: number): void {
    if (!this.shouldWait(address, type, value)) throw KernelResult.InvalidState;
    if (timeoutNs === 0) throw KernelResult.TimedOut;
    const sleeper = { thread, address };
    this.sleepers.push(sleeper);
    thread.block({
      timeoutNs,
      describe: () => `a signal to the address 0x${address.toString(16)}`,
      leave: () => remove(this.sleepers, sleeper),
    });
  }

  /** A count of 0 or less wakes all. */
  signal(address: number, type: number, value: number, count: number): void {
    const waiting = this.sleepers.filter((sleeper) => sleeper.address === address).map(({ thread }) => thread);
    const woken = waiting.toSorted((a, b) => a.priority - b.priority).slice(0, count > 0 ? count : undefined);
    if (type === Signal.IncrementIfEqual) this.replace(address, value, value + 1);
    if (type === Signal.ModifyByWaiterCountIfEqual) {
      if (waiting.length === 0) this.replace(address, value, value + 1);
      else this.replace(address, value, woken.length === waiting.length ? value - 1 : value);
    }
    for (const thread of woken) thread.resume();
  }

  private shouldWait(address: number, type: number, value: bigint): boolean {
    const { memory } = this.process;
    if (type === Arbitration.IfEqual64) {
      return decode(s64, memory.read(address, 8, KernelResult.InvalidCurrentMemory)) === BigInt.asIntN(64, value);
    }
    if (type === Arbitration.DecrementIfLess) this.checkWritable(address);
    const [current, given] = [memory.readWord(address) | 0, Number(BigInt.asIntN(32, value))];
    if (type === Arbitration.IfEqual) return current === given;
    if (type === Arbitration.DecrementIfLess && current < given) this.replace(address, current, current - 1);
    return current < given;
  }

  private replace(address: number, expected: number, value: number): void {
    const { memory } = this.process;
    if (value !== expected) this.checkWritable(address);
    if ((memory.readWord(address) | 0) !== expected) throw KernelResult.InvalidState;
    memory.writeWord(address, value);
  }

  private checkWritable(address: number): void {
    if (!this.process.memory.canWrite(address, 4)) throw KernelResult.InvalidCurrentMemory;
  }
}
