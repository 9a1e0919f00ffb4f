// Lays out a program's blocks and loops as one SPIR-V function. flow/order.ts explains the scheme.
import { blocksOf, isLoop, type Region } from '../flow/order';
import type { CompiledShader, FixedState } from '../interface';
import type { Block } from '../ir/statement';
import { TRUE, u32, type Type, type Value } from '../ir/value';
import { Code, type Pointer } from './code';
import { descriptor, entry, type Context, type Translation } from './context';
import { readConstant } from './memory';
import { Module } from './module';
import { declareStage, readSystemValue } from './stages';
import { emitStatement } from './statements';
import { anyInWorkgroup, needsEveryThread } from './warps';

/** How many times a thread may go round, in all its loops together. */
const ITERATION_LIMIT = 1 << 20;

class ShaderWriter {
  private readonly context: Context;
  private readonly code: Code;
  private readonly variables = new Map<string, Pointer>();

  constructor(translation: Translation, state: FixedState) {
    const module = new Module(translation.stage);
    this.code = new Code(module, (leaf) => this.resolve(leaf));
    this.context = { ...translation, state, module, code: this.code };
  }

  write(): CompiledShader {
    const { context, code } = this;
    declareStage(context);
    if (context.resources.runawayBinding !== undefined) {
      // Once one thread has run away, the rest of the draw need not take as long.
      code.store(this.iterations, code.load(this.runaway()).equals(0).select(0, ITERATION_LIMIT));
    }
    let furthest = 0;
    for (const region of context.body) {
      // Every thread comes to a block that no branch leads past.
      if (isLoop(region)) this.writeLoop(region);
      else this.writeBlock(region, furthest <= region.index);
      for (const block of blocksOf(region)) furthest = Math.max(furthest, ...block.successors);
    }
    return context.module.finish(code.words);
  }

  private get next(): Pointer {
    return this.variable('next block', 'u32');
  }

  private get iterations(): Pointer {
    return this.variable('iterations', 'u32');
  }

  private variable(name: string, type: Type): Pointer {
    const pointer = this.variables.get(name) ?? this.code.variable(type);
    this.variables.set(name, pointer);
    return pointer;
  }

  private resolve({ source, type, args }: Value): Value {
    if (source.kind === 'variable') return this.code.load(this.variable(source.name, type));
    if (source.kind === 'constantBuffer') return readConstant(this.context, source.bank, entry(args, 0));
    if (source.kind === 'system') return readSystemValue(this.context, source.name);
    throw new Error('A result is used outside the reach of its statement');
  }

  private runaway(): Pointer {
    const { module, resources } = this.context;
    module.requireStores();
    const variable = module.once('runaway', () =>
      descriptor(this.context, 'StorageBuffer', module.block(module.scalar('u32'), 4), resources.runawayBinding ?? 0),
    );
    return this.code.chain('StorageBuffer', 'u32', variable, 0, 0);
  }

  private inLockstep(region: Region<Block>): boolean {
    return blocksOf(region).some(({ statements }) =>
      statements.some((statement) => needsEveryThread(this.context, statement)),
    );
  }

  private writeBlock(block: Block, certain: boolean): void {
    const wanted = certain ? TRUE : this.code.load(this.next).equals(block.index);
    if (this.inLockstep(block)) this.writeContents(block, wanted);
    else this.code.when(wanted, () => this.writeContents(block, TRUE));
  }

  private writeContents(block: Block, active: Value): void {
    const { context, code } = this;
    for (const statement of block.statements) emitStatement(context, statement, active);
    const assignments = [...block.assignments].filter(([name]) => context.usage.variables.has(name));
    // The values speak of the variables as they were, so all are computed before any is stored.
    for (const value of [block.next, ...assignments.map(([, assigned]) => assigned)]) code.id(value);
    code.when(active, () => {
      for (const [name, value] of assignments) code.store(this.variable(name, value.type), value);
      code.store(this.next, block.next);
    });
  }

  private writeLoop(regions: readonly Region<Block>[]): void {
    const { context, code } = this;
    const blocks = blocksOf(regions);
    const staysInside = (): Value => code.load(this.next).sub(entry(blocks, 0).index).less(blocks.length);
    code.repeat(() => {
      for (const region of regions) {
        if (isLoop(region)) this.writeLoop(region);
        else this.writeBlock(region, false);
      }
      const [stays, count] = [staysInside(), code.load(this.iterations)];
      const again = stays.and(count.less(ITERATION_LIMIT));
      code.store(this.iterations, count.add(again.select(1, 0)));
      return context.stage === 'compute' && this.inLockstep(regions) ? anyInWorkgroup(context, again) : again;
    });
    // This also catches a loop that the host's driver cut short by a lower limit of its own.
    code.when(staysInside(), () => {
      code.store(this.runaway(), u32(1));
      code.store(this.iterations, u32(ITERATION_LIMIT));
    });
  }
}

export function writeShader(translation: Translation, state: FixedState): CompiledShader {
  return new ShaderWriter(translation, state).write();
}
