// Plays the homebrew loader, which on the console is a small program that maps NROs into its own process, one after
// another. Here its code is two BRK instructions, at which the kernel takes over.
import { decodeText, encodeList, encodeText, u32, u64 } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { FormatError, type Module } from '#horizon/formats/program';
import { Result, SUCCESS } from '#horizon/result';
import { PAGE_SIZE, Permission } from '#horizon/svc/memory';
import { Outcome } from '#proto/console';
import { Register } from '../cpu/context';
import { mapCode, protectCode, unmapCode, type Alias } from '../memory/aliases';
import type { Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import type { Thread } from '../threads/thread';
import { installModule, writeAt } from './image';
import { withNxlinkHost } from './nxlink';
import { readNroFromCard } from './sd-card';

const ConfigEntry = struct({ key: u32, flags: u32, first: u64, second: u64 });
const Key = {
  EndOfList: 0,
  MainThreadHandle: 1,
  NextLoadPath: 2,
  OverrideHeap: 3,
  Argv: 5,
  SyscallHint: 6,
  AppletType: 7,
  ProcessHandle: 10,
  LastLoadResult: 11,
  RandomSeed: 14,
  UserIdStorage: 15,
  HosVersion: 16,
  SyscallHint2: 17,
} as const;

const SYSTEM_APPLICATION = 4;
const APPLICATION_OVERRIDE = 1;
const ALL_SVCS = 2n ** 64n - 1n;
/** "ATMOSPHR", beside the version, tells libnx that Atmosphère's extensions are there. */
const ATMOSPHERE_MARK = 0x41544d4f53504852n;
const LOADER_NAME = 'Atoll';
const BRK = 0xd4200000;

/** Offsets in the loader's image: a page of code, and then its data. */
const At = {
  ExceptionEntry: 0,
  Return: 4,
  Config: 0x1000,
  Name: 0x1200,
  UserId: 0x1280,
  NextPath: 0x1400,
  NextArgv: 0x1800,
  Argv: 0x2000,
} as const;
const PATH_CAPACITY = 0x200;
const ARGV_CAPACITY = 0x800;
export const LOADER_SIZE = 3 * PAGE_SIZE;

const NRO_ADDRESS = 0x71_0000_0000;
const HEAP_ALIGNMENT = 2 << 20;
/** What the loader leaves for the program's shared memory and the like. */
const SPARE_MEMORY = 98 << 20;
const SYSMODULE_HEAP_SIZE = 64 << 20;

export class HomebrewLoader {
  private readonly process: Process;
  private readonly base: number;
  private readonly stackTop: bigint;
  private readonly processHandle: number;
  private mapping: Alias | undefined;

  constructor(
    private readonly thread: Thread,
    private readonly threadHandle: number,
  ) {
    const process = (this.process = thread.process);
    this.base = process.options.code.address;
    this.stackTop = thread.context.get(Register.Sp);
    this.processHandle = process.handles.adopt(process.open());
    writeAt(process, this.base, encodeList(u32, [BRK, BRK]));
    writeAt(process, this.base + At.Name, encodeText(LOADER_NAME));
    protectCode(process.pageTable, this.base, PAGE_SIZE, Permission.ReadExecute);
    protectCode(process.pageTable, this.base + PAGE_SIZE, LOADER_SIZE - PAGE_SIZE, Permission.ReadWrite);
    process.traps.set(this.base + At.ExceptionEntry, ({ context }) => context.set(Register.Pc, NRO_ADDRESS));
    process.traps.set(this.base + At.Return, (returning) => this.takeBack(returning));

    const free = process.limit.freeOf(Resource.Memory) - SPARE_MEMORY;
    const size = process.options.role === 'application' ? free : SYSMODULE_HEAP_SIZE;
    process.heap.resize(size - (size % HEAP_ALIGNMENT));
  }

  /** The NRO takes the start of the heap, and is told to use the rest as its own. */
  launch(module: Module, commandLine: string): void {
    const { process, thread, base } = this;
    const heap = process.pageTable.layout.heap.address;
    this.mapping = { destination: NRO_ADDRESS, source: heap, size: module.size };
    mapCode(process.pageTable, this.mapping);
    installModule(process, NRO_ADDRESS, module);
    writeAt(process, base + At.NextPath, new Uint8Array(LOADER_SIZE - At.NextPath));
    const argv = withNxlinkHost(commandLine, module, ARGV_CAPACITY - 1);
    writeAt(process, base + At.Argv, encodeText(argv).subarray(0, ARGV_CAPACITY - 1));

    const { random, settings } = process.kernel;
    const entries: [key: number, first?: number | bigint, second?: number | bigint][] = [
      [Key.MainThreadHandle, this.threadHandle],
      [Key.ProcessHandle, this.processHandle],
      [Key.AppletType, SYSTEM_APPLICATION, APPLICATION_OVERRIDE],
      [Key.OverrideHeap, heap + module.size, process.heap.size - module.size],
      [Key.Argv, 0, base + At.Argv],
      [Key.NextLoadPath, base + At.NextPath, base + At.NextArgv],
      [Key.LastLoadResult, SUCCESS],
      [Key.SyscallHint, ALL_SVCS, ALL_SVCS],
      [Key.SyscallHint2, ALL_SVCS],
      [Key.RandomSeed, random.u64(), random.u64()],
      [Key.UserIdStorage, base + At.UserId],
      [Key.HosVersion, settings.firmware, ATMOSPHERE_MARK],
      [Key.EndOfList, base + At.Name, LOADER_NAME.length],
    ];
    const config = entries.map(([key, first = 0, second = 0]) => ({
      key,
      flags: 0,
      first: BigInt(first),
      second: BigInt(second),
    }));
    writeAt(process, base + At.Config, encodeList(ConfigEntry, config));
    thread.prepare({ entry: NRO_ADDRESS, stackTop: this.stackTop, x0: base + At.Config, x1: -1n });
    thread.context.set(Register.Lr, base + At.Return);
  }

  private takeBack(thread: Thread): void {
    const { kernel, pageTable } = this.process;
    const text = (offset: number, size: number): string =>
      decodeText(pageTable.physical.read(pageTable.pagesOf(this.base + offset, size)));
    const [result, path] = [thread.context.low(0), text(At.NextPath, PATH_CAPACITY)];
    if (path && thread === this.thread) {
      thread.block({ describe: () => `the loader to read ${path}` });
      return kernel.errands.follow(this.chainLoad(path, text(At.NextArgv, ARGV_CAPACITY)));
    }
    if (result !== SUCCESS) kernel.end(Outcome.FAILED, `the program returned ${Result.of(result)} to its loader`);
    this.process.terminate();
  }

  private async chainLoad(path: string, commandLine: string): Promise<void> {
    const { process, thread } = this;
    try {
      const module = await readNroFromCard(process.kernel, path);
      if (process.hasEnded) return;
      if (this.mapping) unmapCode(process.pageTable, this.mapping);
      process.modules = [];
      process.memory.write(process.pageTable.layout.heap.address, new Uint8Array(module.size));
      thread.resume();
      this.launch(module, commandLine);
    } catch (thrown) {
      if (!(thrown instanceof Result || thrown instanceof FormatError)) throw thrown;
      const why = thrown instanceof Result ? `cannot be loaded: ${thrown}` : thrown.message;
      process.kernel.end(Outcome.FAILED, `the next program, ${path}, ${why}`);
    }
  }
}
