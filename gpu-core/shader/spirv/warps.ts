// Warps of 32 threads, on hosts whose subgroups have any size.
//
// - Compute programs get true warps. Unless subgroups have exactly 32 lanes, threads exchange their values through
//   shared memory, between barriers.
// - Fragment programs use the host's subgroups, so a narrower one is a warp whose other lanes are idle. Quads are whole.
// - In the other stages each thread is alone in its warp.
import { ShaderError } from '../error';
import type { Statement, StatementOf } from '../ir/statement';
import { system, u32, type Value } from '../ir/value';
import type { Pointer } from './code';
import { Scope, Semantics } from './constants';
import { readBuiltIn, required, type Context } from './context';
import { atomically } from './memory';

const WARP_SIZE = 32;
const LANE_MASK = WARP_SIZE - 1;
const ALL_MEMORY =
  Semantics.AcquireRelease | Semantics.UniformMemory | Semantics.WorkgroupMemory | Semantics.ImageMemory;

function strategy({ stage, state }: Context): 'shared' | 'subgroup' | 'alone' {
  if (stage === 'compute') return state.host.subgroupSize === WARP_SIZE ? 'subgroup' : 'shared';
  return stage === 'fragment' ? 'subgroup' : 'alone';
}

/** Whether every thread of the workgroup must reach the statement, even those that the program leads past it. */
export function needsEveryThread(context: Context, { kind }: Statement): boolean {
  return kind === 'barrier' || ((kind === 'ballot' || kind === 'shuffle') && strategy(context) === 'shared');
}

function subgroupLane(context: Context): Value {
  context.module.require('GroupNonUniform');
  return readBuiltIn(context, 'SubgroupLocalInvocationId');
}

export function lane(context: Context): Value {
  if (strategy(context) === 'alone') return context.stage === 'tessellationControl' ? system('invocation') : u32(0);
  return (strategy(context) === 'shared' ? readBuiltIn(context, 'LocalInvocationIndex') : subgroupLane(context)).and(
    LANE_MASK,
  );
}

export function barrier({ code, stage }: Context): void {
  const [scope, semantics] =
    stage === 'compute' ? [Scope.Workgroup, ALL_MEMORY] : [Scope.Invocation, Semantics.Relaxed];
  code.do('ControlBarrier', code.id(Scope.Workgroup), code.id(scope), code.id(semantics));
}

export function memoryBarrier({ code, stage }: Context): void {
  code.do(
    'MemoryBarrier',
    code.id(Scope.Device),
    code.id(stage === 'compute' ? ALL_MEMORY : ALL_MEMORY & ~Semantics.WorkgroupMemory),
  );
}

/** One of the words through which threads exchange values. There is one for each lane of each warp. */
function mailbox(context: Context, index: Value): Pointer {
  const { module, code } = context;
  const { workgroupSize, sharedBytes } = required(context, 'compute');
  const length = WARP_SIZE * Math.ceil(workgroupSize.reduce((threads, side) => threads * side) / WARP_SIZE);
  if (sharedBytes + 4 * length > (context.state.host.limits?.sharedBytes ?? Infinity)) {
    throw new ShaderError('unsupported', "The Vulkan device's shared memory has no room left for votes and shuffles");
  }
  const variable = module.once('mailboxes', () =>
    module.variable('Workgroup', module.array(module.scalar('u32'), length)),
  );
  return code.chain('Workgroup', 'u32', variable, index);
}

/** The OR of the bits of all threads that name the same mailbox. */
function gather(context: Context, index: Value, bits: Value): Value {
  const { code } = context;
  const pointer = mailbox(context, index);
  barrier(context);
  code.store(pointer, u32(0));
  barrier(context);
  atomically(code, pointer, { operation: 'Or', operand: bits });
  barrier(context);
  return code.load(pointer);
}

export function anyInWorkgroup(context: Context, condition: Value): Value {
  return gather(context, u32(0), condition.select(1, 0)).differs(0);
}

export function ballot(context: Context, predicate: Value): Value {
  const { module, code } = context;
  if (strategy(context) !== 'subgroup') {
    const own = predicate.select(u32(1).shiftLeft(lane(context)), 0);
    return strategy(context) === 'alone'
      ? own
      : gather(context, readBuiltIn(context, 'LocalInvocationIndex').and(~LANE_MASK), own);
  }
  module.require('GroupNonUniformBallot');
  const words = code.op('GroupNonUniformBallot', module.vector('u32', 4), code.id(Scope.Subgroup), code.id(predicate));
  return code.value(
    'u32',
    code.op('VectorExtractDynamic', module.scalar('u32'), words, code.id(subgroupLane(context).shiftRight(5))),
  );
}

export function shuffle(context: Context, { value, lane: source }: StatementOf<'shuffle'>): Value {
  const { module, code } = context;
  const inWarpOf = (own: Value): Value => own.and(~LANE_MASK).or(source.and(LANE_MASK));
  if (strategy(context) === 'alone') return value;
  if (strategy(context) === 'shared') {
    const own = readBuiltIn(context, 'LocalInvocationIndex');
    barrier(context);
    code.store(mailbox(context, own), value);
    barrier(context);
    return code.load(mailbox(context, inWarpOf(own)));
  }
  module.require('GroupNonUniformShuffle');
  const from = inWarpOf(subgroupLane(context)).and(context.state.host.subgroupSize - 1);
  return code.value(
    'u32',
    code.op('GroupNonUniformShuffle', module.scalar('u32'), code.id(Scope.Subgroup), code.id(value), code.id(from)),
  );
}
