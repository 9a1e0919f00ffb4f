import type { Header } from '../header';
import type { FixedState, Stage } from '../interface';
import type { ResolvedResources } from '../ir/resources';
import type { Body } from '../ir/statement';
import type { Operand, Value } from '../ir/value';
import type { Code, Pointer } from './code';
import { BuiltIn, type StorageName } from './constants';
import type { Id, Module, Scalar } from './module';

/** A program as far as it can be taken without knowing the fixed state. */
export interface Translation extends ResolvedResources {
  readonly stage: Stage;
  readonly header: Header;
  readonly body: Body;
}

/** What every part of the back end works with. */
export interface Context extends Translation {
  readonly state: FixedState;
  readonly module: Module;
  readonly code: Code;
}

/** State that a stage cannot do without. Leaving it out is the caller's fault, not the guest's. */
export function required<Key extends keyof FixedState>(
  { state, stage }: Context,
  key: Key,
): NonNullable<FixedState[Key]> {
  const value = state[key];
  if (value === undefined) throw new TypeError(`The fixed state of a ${stage} program needs \`${key}\``);
  return value;
}

export function entry<Use>(uses: readonly Use[], index: number | undefined): Use {
  const use = uses[index ?? -1];
  if (use === undefined) throw new RangeError(`Resource ${index} was never listed`);
  return use;
}

export function descriptor({ module, state }: Context, storage: StorageName, type: Id, binding: number): Id {
  const variable = module.variable(storage, type);
  module.decorate(variable, 'DescriptorSet', state.set ?? 0);
  module.decorate(variable, 'Binding', (state.firstBinding ?? 0) + binding);
  return variable;
}

type BuiltInName = keyof typeof BuiltIn;

/** Those that are not plain words: their scalar type, and how many they have as a vector or as an array. */
const SHAPES: Partial<Record<BuiltInName, { type: Scalar; vector?: number; array?: number }>> = {
  Position: { type: 'f32', vector: 4 },
  PointSize: { type: 'f32' },
  ClipDistance: { type: 'f32' },
  TessLevelOuter: { type: 'f32', array: 4 },
  TessLevelInner: { type: 'f32', array: 2 },
  TessCoord: { type: 'f32', vector: 3 },
  FragCoord: { type: 'f32', vector: 4 },
  PointCoord: { type: 'f32', vector: 2 },
  FrontFacing: { type: 'bool' },
  SampleMask: { type: 'u32', array: 1 },
  FragDepth: { type: 'f32' },
  HelperInvocation: { type: 'bool' },
  WorkgroupId: { type: 'u32', vector: 3 },
  LocalInvocationId: { type: 'u32', vector: 3 },
};

/** @param lengths of further arrays around it, innermost first */
export function builtIn(
  context: Context,
  storage: 'Input' | 'Output',
  name: BuiltInName,
  indices: Operand[] = [],
  lengths: number[] = [],
): Pointer {
  const { module, code, stage } = context;
  const { type, vector = 1, array } = SHAPES[name] ?? { type: 'u32' };
  const variable = module.once(`${storage} ${name}`, () => {
    const whole = [...(array ? [array] : []), ...lengths].reduce(
      (inner, length) => module.array(inner, length),
      module.vector(type, vector),
    );
    const id = module.variable(storage, whole);
    module.decorate(id, 'BuiltIn', BuiltIn[name]);
    if (name.startsWith('TessLevel')) module.decorate(id, 'Patch');
    if (stage === 'fragment' && storage === 'Input' && type === 'u32' && !array) module.decorate(id, 'Flat');
    return id;
  });
  return code.chain(storage, type, variable, ...indices);
}

export function readBuiltIn(context: Context, name: BuiltInName, ...indices: Operand[]): Value {
  return context.code.load(builtIn(context, 'Input', name, indices));
}
