// Constant buffers, and local, shared and global memory.
import type { GlobalBufferUse } from '../interface';
import type { Atomic, Place, Statement, StatementOf } from '../ir/statement';
import { constant, constantWord, TRUE, type Value } from '../ir/value';
import type { Code, Pointer } from './code';
import { Scope, Semantics } from './constants';
import { descriptor, entry, required, type Context } from './context';

/** The console allows 512 KiB, but hosts that run shaders on the CPU keep this on a thread's stack, many times over. */
const MAX_LOCAL_BYTES = 0x8000;

/** Finds a word at some distance from an access's address. */
type Locator = (word: number, type?: 'u32' | 'u64') => Pointer;
type Access = Statement & { readonly place: Place };

export function readConstant(context: Context, bank: number, offset: Value): Value {
  const { module, code, resources } = context;
  const variable = module.once(`bank ${bank}`, () => {
    const { binding, size } = entry(
      resources.constantBuffers.filter((use) => use.bank === bank),
      0,
    );
    return descriptor(context, 'Uniform', module.block(module.vector('u32', 4), 16, size / 16), binding);
  });
  return code.load(code.chain('Uniform', 'u32', variable, 0, offset.shiftRight(4), offset.extract(2, 2)));
}

function globalLocator(context: Context, { binding, pointer, written }: GlobalBufferUse, address: Value): Locator {
  const { module, code, state } = context;
  const offset = address.sub(constantWord(pointer.bank, pointer.offset).and(-state.host.storageAlignment));
  return (word, type = 'u32') => {
    const variable = module.once(`global ${binding} ${type}`, () => {
      const id = descriptor(
        context,
        'StorageBuffer',
        module.block(module.scalar(type), type === 'u32' ? 4 : 8),
        binding,
      );
      module.decorate(id, written ? 'Coherent' : 'NonWritable');
      module.decorate(id, 'Aliased');
      if (written) module.requireStores();
      return id;
    });
    return code.chain('StorageBuffer', type, variable, 0, offset.shiftRight(type === 'u32' ? 2 : 3).add(word));
  };
}

/** Vulkan checks no bounds in these, so an address past the end means the last word. */
function privateLocator(context: Context, { place, origin }: Access): Locator {
  const { module, code, stage, header } = context;
  const sizes = stage === 'compute' ? required(context, 'compute') : { localBytes: header.localBytes, sharedBytes: 0 };
  const [storage, bytes] =
    place.space === 'local' ? (['Function', sizes.localBytes] as const) : (['Workgroup', sizes.sharedBytes] as const);
  if (place.space === 'local' && bytes > MAX_LOCAL_BYTES) {
    throw origin.error(
      'unsupported',
      `the program has ${bytes} bytes of local memory, and the limit is ${MAX_LOCAL_BYTES}`,
    );
  }
  const length = Math.max(Math.ceil(bytes / 4), 1);
  const variable = module.once(place.space, () => module.variable(storage, module.array(module.scalar('u32'), length)));
  return (word) =>
    code.chain(
      storage,
      'u32',
      variable,
      place.address
        .shiftRight(2)
        .add(word)
        .min(length - 1),
    );
}

/** The memories that an access may be to, each with the condition under which it is. */
function targetsOf(context: Context, access: Access): [Locator, Value][] {
  const { place } = access;
  if (place.space !== 'global') return [[privateLocator(context, access), TRUE]];
  const uses = (context.indices.get(access) ?? []).map((index) => entry(context.resources.globalBuffers, index));
  const contains = ({ pointer: { bank, offset } }: GlobalBufferUse): Value =>
    place.address.sub(constantWord(bank, offset)).less(constantWord(bank, offset + 8));
  let unclaimed = TRUE;
  return uses.map((use) => {
    const claims = uses.length > 1 ? unclaimed.and(contains(use)) : TRUE;
    unclaimed = unclaimed.and(claims.not());
    return [globalLocator(context, use, place.address), claims];
  });
}

export function atomically(
  code: Code,
  pointer: Pointer,
  { operation, operand, comparator }: Omit<Atomic, 'results'>,
): Value {
  const { module } = code;
  const [type, scope, relaxed] = [module.scalar(pointer.type), code.id(Scope.Device), code.id(Semantics.Relaxed)];
  if (pointer.type === 'u64') module.require('Int64Atomics');
  if (typeof operation === 'string') {
    const operands = comparator ? [relaxed, code.id(operand), code.id(comparator)] : [code.id(operand)];
    return code.value(pointer.type, code.op(`Atomic${operation}`, type, pointer.id, scope, relaxed, ...operands));
  }
  // A failed swap gives the word to try next. Out of bounds it gives zero, which the first try expects, so this ends.
  const seen = code.variable('u32');
  code.store(seen, constant('u32', 0));
  code.repeat(() => {
    const expected = code.load(seen);
    const updated = operation(expected, operand).as('u32');
    const found = atomically(code, pointer, { operation: 'CompareExchange', operand: updated, comparator: expected });
    code.store(seen, found);
    return found.differs(expected);
  });
  return code.load(seen);
}

export function load(context: Context, statement: StatementOf<'load'>): Value[] {
  const targets = targetsOf(context, statement);
  return statement.results.map((_, word) =>
    targets.reduce(
      (other, [locate, meant]) => meant.select(context.code.load(locate(word)), other),
      constant('u32', 0),
    ),
  );
}

export function store(context: Context, statement: StatementOf<'store'>): void {
  const { code } = context;
  for (const [locate, meant] of targetsOf(context, statement)) {
    code.when(meant, () => statement.words.forEach((value, word) => code.store(locate(word), value)));
  }
}

/** Other threads may be storing to the rest of the word. */
export function storeBits(context: Context, statement: StatementOf<'storeBits'>): void {
  const { code } = context;
  const { place, bits, mask } = statement;
  for (const [locate, meant] of targetsOf(context, statement)) {
    code.when(meant, () => {
      const pointer = locate(0);
      if (place.space === 'local') return code.store(pointer, code.load(pointer).and(mask.not()).or(bits));
      atomically(code, pointer, { operation: 'And', operand: mask.not() });
      atomically(code, pointer, { operation: 'Or', operand: bits });
    });
  }
}

export function atomic(context: Context, statement: StatementOf<'atomic'>): Value {
  const { code } = context;
  const type = statement.operand.type === 'u64' ? 'u64' : 'u32';
  return targetsOf(context, statement).reduce(
    (other, [locate, meant]) =>
      meant.select(
        code.valueWhen(meant, type, () => atomically(code, locate(0, type), statement)),
        other,
      ),
    constant(type, 0),
  );
}
