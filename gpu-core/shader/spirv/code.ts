// Writes the body of `main`: values when they are first needed, and structured control flow around them.
import { f32, result, type Operand, type Operation, type Type, type Value } from '../ir/value';
import { Extended, type OpName, type StorageName } from './constants';
import { append, type Id, type Module, type Scalar } from './module';

/** The guest's compiler has already fused and reordered all that it may. */
const EXACT = new Set<Operation>(['FAdd', 'FSub', 'FMul', 'FDiv', 'Fma']);

const isExtended = (name: string): name is keyof typeof Extended => name in Extended;

export interface Pointer {
  readonly id: Id;
  readonly type: Scalar;
}

export class Code {
  readonly words: number[] = [];
  private readonly ids = new Map<Value, Id>();
  /** The keys of `ids` in order, so that those of a branch can be forgotten when it ends. */
  private readonly journal: Value[] = [];

  /** @param resolve gives what a variable, constant-buffer word or system value holds */
  constructor(
    readonly module: Module,
    private readonly resolve: (leaf: Value) => Value,
  ) {}

  do(name: OpName, ...operands: number[]): void {
    append(this.words, name, ...operands);
  }

  op(name: OpName, type: Id, ...operands: number[]): Id {
    const id = this.module.newId();
    this.do(name, type, id, ...operands);
    return id;
  }

  extended(name: keyof typeof Extended, type: Id, ...operands: Id[]): Id {
    return this.op('ExtInst', type, this.module.extendedSet, Extended[name], ...operands);
  }

  /** Chains of values can be as long as the program, so this does not recurse along them. */
  id(operand: Operand): Id {
    if (typeof operand === 'number') return this.module.constant('u32', operand);
    const known = this.ids.get(operand);
    if (known !== undefined) return known;
    const pending = [operand];
    for (let value = pending.at(-1); value; value = pending.at(-1)) {
      const missing = value.args.find((arg) => !this.ids.has(arg));
      if (missing) {
        pending.push(missing);
      } else {
        this.remember(value, this.compute(value));
        pending.pop();
      }
    }
    return this.id(operand);
  }

  /** Makes what an instruction gave usable in expressions. */
  value(type: Scalar, id: Id): Value {
    const value = result(type === 's32' ? 'u32' : type);
    this.remember(value, type === 's32' ? this.op('Bitcast', this.module.scalar('u32'), id) : id);
    return value;
  }

  /** Gives a statement's result its value. */
  define(target: Value, value: Value): void {
    this.remember(target, this.id(value.as(target.type)));
  }

  vector(type: Scalar, components: readonly Value[]): Id {
    const [first, ...rest] = components.map((component) => this.idAs(type, component)) as [Id, ...Id[]];
    return rest.length
      ? this.op('CompositeConstruct', this.module.vector(type, components.length), first, ...rest)
      : first;
  }

  components(type: Scalar, count: number, vector: Id): Value[] {
    const component = (index: number): Id => this.op('CompositeExtract', this.module.scalar(type), vector, index);
    return Array.from({ length: count }, (_, index) => this.value(type, count === 1 ? vector : component(index)));
  }

  chain(storage: StorageName, type: Scalar, base: Id, ...indices: Operand[]): Pointer {
    const pointer = this.module.pointer(storage, this.module.scalar(type));
    return {
      type,
      id: indices.length ? this.op('AccessChain', pointer, base, ...indices.map((index) => this.id(index))) : base,
    };
  }

  /** A new variable, which starts as zero. */
  variable(type: Type): Pointer {
    return { type, id: this.module.variable('Function', this.module.scalar(type), this.module.constant(type, 0)) };
  }

  load({ type, id }: Pointer): Value {
    return this.value(type, this.op('Load', this.module.scalar(type), id));
  }

  store({ type, id }: Pointer, value: Value): void {
    this.do('Store', id, this.idAs(type, value));
  }

  when(condition: Value, body: () => void): void {
    if (condition.known === 1) body();
    else if (condition.known !== 0) this.branch(condition, (merge) => (body(), this.do('Branch', merge)));
  }

  /** Like `when`, for code that gives a value. That is zero where the condition fails. */
  valueWhen(condition: Value, type: Type, body: () => Value): Value {
    if (condition.known === 1) return body();
    const variable = this.variable(type);
    this.when(condition, () => this.store(variable, body()));
    return this.load(variable);
  }

  killWhen(condition: Value): void {
    this.branch(condition, () => this.do('Kill'));
  }

  /** Runs the body until it gives false. */
  repeat(body: () => Value): void {
    const [header, start, latch, merge] = [
      this.module.newId(),
      this.module.newId(),
      this.module.newId(),
      this.module.newId(),
    ];
    this.do('Branch', header);
    this.do('Label', header);
    this.do('LoopMerge', merge, latch, 0);
    this.do('Branch', start);
    this.do('Label', start);
    this.scoped(() => this.do('BranchConditional', this.id(body()), latch, merge));
    this.do('Label', latch);
    this.do('Branch', header);
    this.do('Label', merge);
  }

  private branch(condition: Value, body: (merge: Id) => void): void {
    const [test, taken, merge] = [this.id(condition), this.module.newId(), this.module.newId()];
    this.do('SelectionMerge', merge, 0);
    this.do('BranchConditional', test, taken, merge);
    this.do('Label', taken);
    this.scoped(() => body(merge));
    this.do('Label', merge);
  }

  private scoped(body: () => void): void {
    const mark = this.journal.length;
    body();
    for (const value of this.journal.splice(mark)) this.ids.delete(value);
  }

  private remember(value: Value, id: Id): void {
    this.ids.set(value, id);
    this.journal.push(value);
  }

  private idAs(type: Scalar, value: Value): Id {
    return type === 's32'
      ? this.op('Bitcast', this.module.scalar(type), this.id(value.as('u32')))
      : this.id(value.as(type));
  }

  private compute(value: Value): Id {
    const { source } = value;
    if (source.kind === 'constant') return this.module.constant(value.type, source.bits);
    if (source.kind !== 'operation') return this.id(this.resolve(value));
    const { name } = source;
    const type = this.module.scalar(value.type);
    const args = value.args.map((arg) => this.id(arg));
    if (name === 'PackHalf') return this.extended('PackHalf2x16', type, this.vector('f32', [...value.args, f32(0)]));
    if (name === 'UnpackHalf') {
      return this.op(
        'CompositeExtract',
        type,
        this.extended('UnpackHalf2x16', this.module.vector('f32', 2), ...args),
        0,
      );
    }
    const id = isExtended(name) ? this.extended(name, type, ...args) : this.op(name, type, ...args);
    if (EXACT.has(name)) this.module.decorate(id, 'NoContraction');
    return id;
  }
}
