// Follows values back to the constant-buffer words that they came from. Vulkan needs buffers and textures named
// before a draw, where Maxwell takes addresses and handles from registers.
import type { ConstantAddress } from '../interface';
import type { Block } from './statement';
import type { Operation, Table, Value } from './value';

export interface Origins {
  readonly words: ConstantAddress[];
  /** Arrays from which a word is picked by a computed index. */
  readonly tables: (Table & { readonly bank: number })[];
  /** The operations that were passed through. */
  readonly operations: Set<Operation>;
  /** Whether something else has a part in the value too, zero aside. */
  mixed: boolean;
}

export class Tracer {
  private readonly predecessors: Block[][];

  constructor(blocks: readonly Block[]) {
    this.predecessors = blocks.map(() => []);
    for (const block of blocks) for (const next of block.successors) this.predecessors[next]?.push(block);
  }

  /** Looks through variables, copies, selections and the given operation. */
  origins(start: Value, where: Block, through: Operation): Origins {
    const origins: Origins = { words: [], tables: [], operations: new Set(), mixed: false };
    const pending = new Map([[start, where]]);
    for (const [value, block] of pending) {
      const { source, args, operation } = value;
      const offset = args[0]?.known;
      if (source.kind === 'variable') {
        for (const [assigned, by] of this.assignments(source.name, block)) pending.set(assigned, by);
      } else if (source.kind === 'constantBuffer' && offset !== undefined) {
        if (!origins.words.some((word) => word.bank === source.bank && word.offset === offset)) {
          origins.words.push({ bank: source.bank, offset });
        }
      } else if (source.kind === 'constantBuffer' && source.table) {
        origins.tables.push({ ...source.table, bank: source.bank });
      } else if (operation === through || operation === 'Select' || operation === 'Bitcast') {
        origins.operations.add(operation);
        for (const arg of operation === 'Select' ? args.slice(1) : args) pending.set(arg, block);
      } else if (value.known !== 0) {
        origins.mixed = true;
      }
    }
    return origins;
  }

  /** The assignments that can reach the start of a block. */
  private *assignments(name: string, start: Block): Iterable<[Value, Block]> {
    const pending = new Set(this.predecessors[start.index]);
    for (const block of pending) {
      const value = block.assignments.get(name);
      if (value) yield [value, block];
      else for (const earlier of this.predecessors[block.index] ?? []) pending.add(earlier);
    }
  }
}
