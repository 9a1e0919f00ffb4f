// Lists what a program needs bound, and which of those each statement means.
import type { ConstantAddress, GlobalBufferUse, ImageUse, Resources, TextureUse } from '../interface';
import type { Block, Statement } from './statement';
import { Tracer, type Origins } from './trace';
import { CONSTANT_BUFFER_SIZE, findUsage, type Usage } from './usage';
import type { Value } from './value';

/** A pointer is two words of address and one of size. */
const POINTER_SIZE = 12;
const POINTER_STRIDE = 16;
/** A program does not say how long its arrays are, so these many elements of each are bound. */
const MAX_POINTER_CHOICES = 8;
const MAX_TEXTURE_CHOICES = 16;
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
  readonly usage: Usage;
  /** Indices into the list of the statement's kind. With several, the shader chooses as it runs. */
  readonly indices: ReadonlyMap<Statement, readonly number[]>;
}

function elementsOf({ bank, start }: Origins['tables'][number], stride: number, length: number): ConstantAddress[] {
  return Array.from({ length }, (_, index) => ({ bank, offset: start + index * stride }));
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
    const handles = this.handles(statement, statement.handle, block);
    if ('dimensions' in statement) {
      if (handles.length > 1) throw statement.origin.error('unsupported', 'a choice among images is not implemented');
      const { rawBytes } = statement;
      const note = (use: Unbound<ImageUse>): void => {
        use.read ||= kind !== 'imageStore';
        use.written ||= kind !== 'imageLoad';
      };
      return handles.map((handle) =>
        this.images.add([handle, rawBytes], { handle, rawBytes, read: false, written: false }, note),
      );
    }
    const compares = 'reference' in statement && statement.reference !== undefined;
    const filtered = kind !== 'fetch' && kind !== 'measure';
    return handles.map((handle) =>
      this.textures.add([handle, compares], { handle, compares, filtered }, (use) => (use.filtered ||= filtered)),
    );
  }

  /** An address is an offset added to a pointer, whose two words lie side by side in a constant buffer. */
  private pointers(statement: Statement, low: Value, high: Value, block: Block): ConstantAddress[] {
    const wordsOf = (value: Value): ConstantAddress[] => {
      const { words, tables } = this.tracer.origins(value, block, 'IAdd');
      const arrays = tables.filter(({ stride }) => stride === POINTER_STRIDE);
      return [...words, ...arrays.flatMap((array) => elementsOf(array, POINTER_STRIDE, MAX_POINTER_CHOICES))];
    };
    const highs = wordsOf(high);
    const pointers = wordsOf(low).filter(({ bank, offset }) =>
      highs.some((word) => word.bank === bank && word.offset === offset + 4),
    );
    if (pointers.length === 0 || pointers.length > MAX_POINTER_CHOICES) {
      throw statement.origin.error('unsupported', 'its address does not come from a constant buffer');
    }
    return pointers;
  }

  /** A handle is the OR of a texture's word and a sampler's, or else one word, which may be one of several. */
  private handles(statement: Statement, value: Value, block: Block): ConstantAddress[][] {
    const { words, tables, operations, mixed } = this.tracer.origins(value, block, 'BitwiseOr');
    const choices = [...words, ...tables.flatMap((array) => elementsOf(array, 4, MAX_TEXTURE_CHOICES))];
    const joined = operations.has('BitwiseOr');
    const understood = joined ? choices.length === 2 && !operations.has('Select') : choices.length > 0;
    if (mixed || !understood || choices.length > MAX_TEXTURE_CHOICES) {
      throw statement.origin.error('unsupported', 'its handle does not come from a constant buffer');
    }
    return joined ? [choices] : choices.map((word) => [word]);
  }
}

export function resolveResources(blocks: readonly Block[], loops: boolean): ResolvedResources {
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

  const usage = findUsage(blocks, indices);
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
  return { resources, indices, usage };
}
