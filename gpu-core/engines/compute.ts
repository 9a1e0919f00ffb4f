// The compute engine. A launch is described in memory, by 64 words that NVIDIA calls a QMD.
import { engineError, hex } from '../fault';
import { Bindings, type ConstantBank } from '../renderer/bindings';
import type { Context, Engine } from './engine';
import { InlineUpload } from './inline-upload';
import { bits, Registers } from './registers';
import { engineReduction, executeReport, release, ReportMethod } from './semaphores';

const Method = { LaunchAddress: 0xad, Launch: 0xaf, CodeSegment: 0x582 } as const;

const Word = {
  Flags: 6,
  Program: 8,
  Modes: 11,
  GridWidth: 12,
  GridHeightAndDepth: 13,
  SharedSize: 17,
  BlockWidth: 18,
  BlockHeightAndDepth: 19,
  ValidBanks: 20,
  Releases: 23,
  Banks: 29,
  LocalSize: 45,
} as const;

const LAUNCH_SIZE = 0x100;
const BANK_COUNT = 8;
const MAX_THREADS = 1024;
const MAX_BLOCK_DEPTH = 64;
const MAX_GRID_WIDTH = 0xffff;

export class ComputeEngine implements Engine {
  private readonly registers = new Registers();
  private readonly launch = new Registers();
  private readonly upload: InlineUpload;

  constructor(private readonly context: Context) {
    this.upload = new InlineUpload(context, this.registers);
  }

  write(method: number, value: number): void {
    this.upload.write(method, value);
    if (method === Method.Launch && bits(value, 1, 1)) {
      const address = this.registers.get(Method.LaunchAddress) * LAUNCH_SIZE;
      this.launch.words.set(this.context.space.exactly(address, LAUNCH_SIZE, 'a compute launch').readWords());
      this.dispatch();
      for (const index of [0, 1]) if (this.launch.isOn(Word.Flags, 10 + index)) this.release(Word.Releases + index * 3);
    } else if (method === ReportMethod.Execute) {
      executeReport(this.context, this.registers, (counter) => {
        this.context.report(`the compute engine's counter ${hex(counter)}`);
        return 0;
      });
    }
  }

  writeAll(method: number, values: Uint32Array): boolean {
    return this.upload.writeAll(method, values);
  }

  private dispatch(): void {
    const { launch, registers } = this;
    const halves = (word: number): [number, number] => [launch.bits(word, 0, 16), launch.bits(word, 16, 16)];
    const groups = [launch.get(Word.GridWidth), ...halves(Word.GridHeightAndDepth)];
    if (groups.includes(0)) return;
    const workgroupSize = [launch.bits(Word.BlockWidth, 16, 16), ...halves(Word.BlockHeightAndDepth)] as const;
    const [sharedBytes, localBytes] = [launch.bits(Word.SharedSize, 0, 18), launch.bits(Word.LocalSize, 0, 24)];
    this.checkSizes(groups, workgroupSize, sharedBytes);
    const banks = Array.from({ length: BANK_COUNT }, (_, bank): ConstantBank | undefined => {
      const at = Word.Banks + bank * 2;
      return launch.isOn(Word.ValidBanks, bank)
        ? { address: this.addressAt(at), size: launch.bits(at + 1, 15, 17) }
        : undefined;
    });

    const { host, space, programs } = this.context;
    host.makeRoom();
    const bindings = new Bindings(host, space, registers, launch.isOn(Word.Modes, 30));
    const program = programs.at('compute', registers.address(Method.CodeSegment), launch.get(Word.Program));
    const state = { compute: { workgroupSize, sharedBytes, localBytes } };
    const pipeline = host.pipelines.compute({ bindings: bindings.add(program, banks), state });
    host.recorder.dispatch(pipeline, bindings.descriptors, groups);
    bindings.commit();
  }

  private release(at: number): void {
    const flags = this.launch.get(at + 1);
    release(this.context, {
      address: this.addressAt(at),
      value: this.launch.get(at + 2),
      isLong: bits(flags, 31, 1) === 0,
      reduction: engineReduction(bits(flags, 26, 1), bits(flags, 20, 3), bits(flags, 24, 2)),
    });
  }

  /** Unlike in methods, the low word comes first. */
  private addressAt(word: number): number {
    return this.launch.get(word) + this.launch.bits(word + 1, 0, 8) * 2 ** 32;
  }

  private checkSizes(groups: number[], [x, y, z]: readonly [number, number, number], sharedBytes: number): void {
    if (x * y * z === 0 || x * y * z > MAX_THREADS || z > MAX_BLOCK_DEPTH) {
      throw engineError(`a compute launch has blocks of ${x}x${y}x${z} threads`);
    }
    const { maxSharedMemorySize } = this.context.host.device.facts;
    if (sharedBytes <= maxSharedMemorySize && Math.max(...groups) <= MAX_GRID_WIDTH) return;
    const what = `compute launches with over ${maxSharedMemorySize} shared bytes, or ${MAX_GRID_WIDTH} blocks across`;
    this.context.report(what);
    throw engineError(`the Vulkan device cannot run ${what}`);
  }
}
