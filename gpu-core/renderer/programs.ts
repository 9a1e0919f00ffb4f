// The guest's shader programs, by address. One is read again when its code has been overwritten.
import { engineError, hex, type Report } from '../fault';
import { hash } from '../memory/addon';
import type { AddressSpace } from '../memory/address-space';
import { Watch, type Span } from '../memory/block';
import { disassemble, readProgram, ShaderError, type Program, type ProgramSource, type Stage } from '../shader';

const MAX_PROGRAMS = 4096;

let lastId = 0;

export class BoundProgram {
  /** Shorter than its hash, for keys. */
  readonly id = ++lastId;
  readonly program: Program;
  private readonly code: { address: number; span: Span; watch: Watch; hash: number }[];
  private generation: number;
  private readonly source: ProgramSource;

  constructor(
    private readonly space: AddressSpace,
    readonly stage: Stage,
    readonly segment: number,
    offset: number,
    private readonly report: Report,
  ) {
    space.exactly(segment + offset, 1, `a ${stage} shader`);
    this.source = { stage, offset, read: (at, size) => space.find(segment + at, size)?.read() };
    this.program = this.guarded(() => readProgram(this.source));
    this.generation = space.generation;
    this.code = this.program.ranges.flatMap((range) => {
      const address = segment + range.offset;
      const span = space.find(address, range.size);
      return span ? [{ address, span, watch: new Watch(span), hash: hash(span.bytes) }] : [];
    });
  }

  get isCurrent(): boolean {
    const isRemapped = this.generation !== this.space.generation;
    this.generation = this.space.generation;
    for (const { address, span, watch, hash: known } of this.code) {
      if (isRemapped && this.space.find(address, span.size)?.contains(span) !== true) return false;
      span.settle();
      if (watch.takeChange() && hash(span.bytes) !== known) return false;
    }
    return true;
  }

  listing(): string {
    return `The ${this.stage} shader at ${hex(this.segment + this.source.offset)}:\n${disassemble(this.source)}\n`;
  }

  /** Makes a fault of the recompiler's refusal. */
  guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error;
      if (error.kind === 'unsupported') this.report(`shader: ${error.message}`);
      throw engineError(`the ${this.stage} shader cannot run: ${error.message}`, this.listing());
    }
  }
}

/** Of one channel. */
export class Programs {
  private readonly known = new Map<number, BoundProgram>();

  constructor(
    private readonly space: AddressSpace,
    private readonly report: Report,
  ) {}

  at(stage: Stage, segment: number, offset: number): BoundProgram {
    const known = this.known.get(segment + offset);
    if (known?.stage === stage && known.segment === segment && known.isCurrent) return known;
    if (this.known.size >= MAX_PROGRAMS) this.known.clear();
    this.known.delete(segment + offset);
    const program = new BoundProgram(this.space, stage, segment, offset, this.report);
    this.known.set(segment + offset, program);
    return program;
  }
}
