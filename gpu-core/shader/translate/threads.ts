// How a thread learns its place, works with the others, and ends.
import { SHUFFLES, VOTES } from '../decode/modifiers';
import { result, system, TRUE, u32, type SystemValue, type Value } from '../ir/value';
import { finishThread } from './attributes';
import { testFlags } from './compare';
import type { Handler, Handlers, Thread } from './thread';

const LANE_MASK = 31;
const BARRIER_SYNC = 0;

const lane = (): Value => system('lane');
const lanesBelow = (): Value => u32(1).shiftLeft(lane()).sub(1);
const lanesUpTo = (): Value => u32(2).shiftLeft(lane()).sub(1);

function inCompute(name: SystemValue): (thread: Thread) => Value {
  return (thread) => (thread.stage === 'compute' ? system(name) : u32(0));
}

function packedThreadId(thread: Thread): Value {
  if (thread.stage !== 'compute') return u32(0);
  return system('threadX').or(system('threadY').shiftLeft(16)).or(system('threadZ').shiftLeft(26));
}

const SYSTEM_REGISTERS: Readonly<Record<number, (thread: Thread) => Value>> = {
  0x00: lane,
  0x10: () => system('inputVertices').shiftLeft(8),
  0x11: () => system('invocation'),
  0x12: () => system('yDirection', 'f32'),
  0x13: ({ stage }) => (stage === 'fragment' ? system('helper', 'bool').select(0xffffffff, 0) : u32(0)),
  0x1d: () => system('inputVertices').shiftLeft(16),
  0x20: packedThreadId,
  0x21: inCompute('threadX'),
  0x22: inCompute('threadY'),
  0x23: inCompute('threadZ'),
  0x25: inCompute('workgroupX'),
  0x26: inCompute('workgroupY'),
  0x27: inCompute('workgroupZ'),
  0x38: () => u32(1).shiftLeft(lane()),
  0x39: lanesBelow,
  0x3a: lanesUpTo,
  0x3b: () => lanesUpTo().not(),
  0x3c: () => lanesBelow().not(),
};

const readSystemRegister: Handler = (thread, instruction) => {
  const number = instruction.field('location');
  const read = SYSTEM_REGISTERS[number];
  if (!read) throw instruction.error('unsupported', `system register 0x${number.toString(16)} is not implemented`);
  thread.setResult(read(thread));
};

function ballot(thread: Thread, predicate: Value): Value {
  const results = [result('u32')] as const;
  thread.evaluate({ kind: 'ballot', predicate: thread.guard.and(predicate), results });
  return results[0];
}

/** These only steer caches and the scheduler, or wake a quad's helper threads, which the host keeps awake. */
const noEffect: Handler = () => undefined;

export const THREAD_HANDLERS: Handlers = {
  S2R: readSystemRegister,
  CS2R: readSystemRegister,
  NOP: noEffect,
  DEPBAR: noEffect,
  CCTL: noEffect,
  CCTLL: noEffect,
  CCTLT: noEffect,
  SAM: noEffect,
  RAM: noEffect,

  EXIT(thread, instruction) {
    finishThread(thread, testFlags(thread, instruction));
  },

  KIL(thread, instruction) {
    thread.expectStage('fragment');
    thread.perform({ kind: 'kill' }, testFlags(thread, instruction));
  },

  BAR(thread, instruction) {
    thread.expectStage('compute', 'tessellationControl');
    if (instruction.field('mode') !== BARRIER_SYNC) throw instruction.error('unsupported', 'only .SYNC is implemented');
    thread.evaluate({ kind: 'barrier' });
  },

  VOTE(thread, instruction) {
    const [votes, voters] = [ballot(thread, thread.predicate('s')), ballot(thread, TRUE)];
    const [all, any] = [votes.equals(voters), votes.differs(0)];
    thread.setResult(votes);
    thread.setPredicate('p', { ALL: all, ANY: any, EQ: all.or(any.not()) }[instruction.choice('operation', VOTES)]);
  },

  /** c holds a bound on the source lane, and above it a mask of the bits that divide the warp into segments. */
  SHFL(thread, instruction) {
    const [b, c] = [thread.source('b').and(LANE_MASK), thread.source('c')];
    const [own, segments] = [lane(), c.extract(8, 5)];
    const first = own.and(segments);
    const bound = first.or(c.and(LANE_MASK).and(segments.not()));
    const mode = instruction.choice('mode', SHUFFLES);
    const source = { IDX: first.or(b.and(segments.not())), UP: own.sub(b), DOWN: own.add(b), BFLY: own.xor(b) }[mode];
    const inRange = (mode === 'UP' ? source.less(bound, true) : source.greater(bound)).not();
    const results = [result('u32')] as const;
    thread.evaluate({ kind: 'shuffle', value: thread.source('a'), lane: inRange.select(source, own), results });
    thread.setResult(results[0]);
    thread.setPredicate('p', inRange);
  },
};
