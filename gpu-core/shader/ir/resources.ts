// Lists what a program needs bound, and which of those each statement means.
import type { ConstantAddress, GlobalBufferUse, ImageUse, Resources, TextureUse } from '../interface';
import type { Block, Statement } from './statement';
import { Tracer } from './trace';
import { CONSTANT_BUFFER_SIZE, type Usage } from './usage';
import type { Value } from './value';

/** A pointer is two words of address and one of size. */
const POINTER_SIZE = 12;
const MAX_CANDIDATES = 8;
const MAX_TRACED_STATEMENTS = 0x1000;

type Unbound<Use> = { -readonly [Key in Exclude<keyof Use, 'binding'>]: Use[Key] };

/** Numbers things in order of first use. */
class List<Use> {
  readonly entries: Use[] = [];
  private readonly indices = new Map<string, number>();

  add(key: unknown, fresh: Use, update?: (use: Use) => void): number {
    const text = JSON.stringify(key);
    const index = this.indices.get(text) ?? this.entries.push(fresh) - 1;
    this.indices.set(text, index);
    update?.(this.entries[index] ?? fresh);
    return index;
  }
}

export interface ResolvedResources {
  readonly resources: Resources;
  /** Indices into the list of the statement's kind. Only an access to global memory can have several. */
  readonly indices: ReadonlyMap<Statement, readonly number[]>;
}

class Collector {
  readonly buffers = new List<Unbound<GlobalBufferUse>>();
  readonly textures = new List<Unbound<TextureUse>>();
  readonly images = new List<Unbound<ImageUse>>();

  constructor(private readonly tracer: Tracer) {}

  add(statement: Statement, block: Block): number[] | undefined {
    if ('place' in statement) {
      const { place } = statement;
      if (place.space !== 'global') return undefined;
      return this.pointers(statement, place.address, place.high, block).map((pointer) =>
        this.buffers.add(pointer, { pointer, written: false }, (use) => (use.written ||= statement.kind !== 'load')),
      );
    }
    if (!('handle' in statement)) return undefined;
    const { kind } = statement;
    const handle = this.handle(statement, statement.handle, block);
    if ('dimensions' in statement) {
      const { rawBytes } = statement;
      const note = (use: Unbound<ImageUse>): void => {
        use.read ||= kind !== 'imageStore';
        use.written ||= kind !== 'imageLoad';
      };
      return [this.images.add([handle, rawBytes], { handle, rawBytes, read: false, written: false }, note)];
    }
    const compares = 'reference' in statement && statement.reference !== undefined;
    const filtered = kind !== 'fetch' && kind !== 'measure';
    return [
      this.textures.add([handle, compares], { handle, compares, filtered }, (use) => (use.filtered ||= filtered)),
    ];
  }

  /** An address is an offset added to a pointer, whose two words lie side by side in a constant buffer. */
  private pointers(statement: Statement, low: Value, high: Value, block: Block): ConstantAddress[] {
    const highs = this.tracer.origins(high, block, 'IAdd').words;
    const pointers = this.tracer
      .origins(low, block, 'IAdd')
      .words.filter(({ bank, offset }) => highs.some((word) => word.bank === bank && word.offset === offset + 4));
    if (pointers.length === 0 || pointers.length > MAX_CANDIDATES) {
      throw statement.origin.error('unsupported', 'its address does not come from a fixed place in a constant buffer');
    }
    return pointers;
  }

  /** A handle is one word, or the OR of a texture's and a sampler's. */
  private handle(statement: Statement, value: Value, block: Block): ConstantAddress[] {
    const { words, operations, mixed } = this.tracer.origins(value, block, 'BitwiseOr');
    const joined = words.length === 2 && operations.has('BitwiseOr') && !operations.has('Select');
    if (mixed || !(words.length === 1 || joined)) {
      throw statement.origin.error('unsupported', 'its handle does not come from a fixed place in a constant buffer');
    }
    return words;
  }
}

export function resolveResources(blocks: readonly Block[], usage: Usage, loops: boolean): ResolvedResources {
  const collector = new Collector(new Tracer(blocks));
  const indices = new Map<Statement, number[]>();
  for (const block of blocks) {
    for (const statement of block.statements) {
      const found = collector.add(statement, block);
      if (found) indices.set(statement, found);
      if (indices.size > MAX_TRACED_STATEMENTS) {
        throw statement.origin.error('unsupported', `the program has over ${MAX_TRACED_STATEMENTS} memory accesses`);
      }
    }
  }

  const banks = new Map(usage.banks);
  for (const { pointer } of collector.buffers.entries) {
    banks.set(pointer.bank, Math.max(banks.get(pointer.bank) ?? 0, pointer.offset + POINTER_SIZE));
  }
  const constantBuffers = [...banks]
    .sort(([first], [second]) => first - second)
    .map(([bank, end]) => ({ bank, size: Math.min(16 * Math.ceil(end / 16), CONSTANT_BUFFER_SIZE) }));

  let count = 0;
  const bind = <Use>(uses: Use[]): (Use & { binding: number })[] => uses.map((use) => ({ binding: count++, ...use }));
  const resources = {
    constantBuffers: bind(constantBuffers),
    globalBuffers: bind(collector.buffers.entries),
    textures: bind(collector.textures.entries),
    images: bind(collector.images.entries),
    runawayBinding: loops ? count++ : undefined,
    bindingCount: count,
  };
  return { resources, indices };
}
