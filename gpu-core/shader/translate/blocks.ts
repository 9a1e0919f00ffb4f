// Turns ordered blocks of instructions into the IR.
import type { Instruction } from '../decode/instruction';
import { onlySteers, type BasicBlock } from '../flow/graph';
import { blocksOf, isLoop, type Region } from '../flow/order';
import type { Header } from '../header';
import type { Stage } from '../interface';
import type { Block, Body } from '../ir/statement';
import { TRUE, u32 } from '../ir/value';
import { ATOMIC_HANDLERS } from './atomic';
import { ATTRIBUTE_HANDLERS, finishThread } from './attributes';
import { BIT_HANDLERS } from './bits';
import { COMPARE_HANDLERS, testFlags } from './compare';
import { CONVERT_HANDLERS } from './convert';
import { FLOAT_HANDLERS } from './float';
import { HALF_HANDLERS } from './half';
import { IMAGE_HANDLERS } from './image';
import { INTEGER_HANDLERS } from './integer';
import { MEMORY_HANDLERS } from './memory';
import { TEXTURE_HANDLERS } from './texture';
import { Thread, type Handlers } from './thread';
import { THREAD_HANDLERS } from './threads';
import { VIDEO_HANDLERS } from './video';

/** One instruction with a computed attribute address makes hundreds. */
const MAX_STATEMENTS = 0x10000;

const HANDLERS: Handlers = {
  ...ATOMIC_HANDLERS,
  ...ATTRIBUTE_HANDLERS,
  ...BIT_HANDLERS,
  ...COMPARE_HANDLERS,
  ...CONVERT_HANDLERS,
  ...FLOAT_HANDLERS,
  ...HALF_HANDLERS,
  ...IMAGE_HANDLERS,
  ...INTEGER_HANDLERS,
  ...MEMORY_HANDLERS,
  ...TEXTURE_HANDLERS,
  ...THREAD_HANDLERS,
  ...VIDEO_HANDLERS,
};

function translateInstruction(thread: Thread, instruction: Instruction): void {
  thread.begin(instruction);
  if (onlySteers(instruction)) return;
  const handler = HANDLERS[instruction.name];
  if (!handler) throw instruction.error('unsupported', 'the instruction is not implemented');
  handler(thread, instruction);
}

export function translate(regions: readonly Region<BasicBlock>[], stage: Stage, header: Header): Body {
  const indices = new Map(blocksOf(regions).map((block, index) => [block, index]));
  const indexOf = (block?: BasicBlock): number => (block && indices.get(block)) ?? indices.size;
  let statementCount = 0;

  const translateBlock = (block: BasicBlock): Block => {
    let [last] = block.instructions;
    const thread = new Thread(stage, header, last);
    for (last of block.instructions) {
      translateInstruction(thread, last);
      if (statementCount + thread.statements.length > MAX_STATEMENTS) {
        throw last.error('unsupported', `the program makes over ${MAX_STATEMENTS} accesses`);
      }
    }
    const { branch } = block;
    // With no call to return from, RET is EXIT.
    if (last.name === 'RET' && !(branch ? branch.taken : block.next))
      finishThread(thread, branch ? testFlags(thread, last) : TRUE);
    const [following, taken] = [indexOf(block.next), indexOf(branch?.taken)];
    const next = branch ? thread.guard.and(testFlags(thread, last)).select(taken, following) : u32(following);
    const { statements, assignments } = thread;
    statementCount += statements.length;
    return {
      index: indexOf(block),
      statements,
      assignments,
      next,
      successors: branch ? [following, taken] : [following],
    };
  };

  const translateRegion = (region: Region<BasicBlock>): Region<Block> =>
    isLoop(region) ? region.map(translateRegion) : translateBlock(region);
  return regions.map(translateRegion);
}
