// Puts blocks in an order in which every branch leads forward, except those that go round a loop.
//
// That is all the structure that SPIR-V needs from any graph, irreducible ones included: a thread notes which block
// it wants next and skips those before it. Threads that part ways meet again at the first block that both want, as
// they do on the console.
import { ShaderError } from '../error';
import type { BasicBlock } from './graph';

const MAX_LOOP_DEPTH = 24;

/** A block, or a loop: the blocks that can reach each other, in order. */
export type Region<Block> = Block | readonly Region<Block>[];

export function isLoop<Block>(region: Region<Block>): region is readonly Region<Block>[] {
  return Array.isArray(region);
}

export function blocksOf<Block>(region: Region<Block>): Block[] {
  return isLoop(region) ? region.flatMap((inner) => blocksOf(inner)) : [region];
}

/** Taken branches come first, so that blocks which do not depend on each other keep the order of their addresses. */
function successorsOf(block: BasicBlock): BasicBlock[] {
  return [block.branch?.taken, block.next].filter((next) => next !== undefined);
}

/** Tarjan's strongly connected components, sources first. Each begins with the block by which it was entered. */
function components(roots: BasicBlock[], within: (block: BasicBlock) => boolean): BasicBlock[][] {
  const found: BasicBlock[][] = [];
  const open: BasicBlock[] = [];
  const depths = new Map<BasicBlock, number>();
  const visit = (block: BasicBlock): number => {
    const known = depths.get(block);
    if (known !== undefined) return known;
    const depth = open.push(block) - 1;
    depths.set(block, depth);
    let reach = depth;
    for (const next of successorsOf(block)) if (within(next)) reach = Math.min(reach, visit(next));
    if (reach < depth) return reach;
    const component = open.splice(depth);
    for (const member of component) depths.set(member, Infinity);
    found.push(component);
    return Infinity;
  };
  for (const root of roots) if (within(root)) visit(root);
  return found.reverse();
}

function arrange(roots: BasicBlock[], within: (block: BasicBlock) => boolean, depth: number): Region<BasicBlock>[] {
  return components(roots, within).flatMap(([head, ...rest]): Region<BasicBlock>[] => {
    if (!head) return [];
    if (rest.length === 0 && !successorsOf(head).includes(head)) return [head];
    if (depth === MAX_LOOP_DEPTH) {
      throw new ShaderError('unsupported', `Loops nest over ${MAX_LOOP_DEPTH} deep`, head.instructions[0].offset);
    }
    const body = new Set(rest);
    return [[head, ...arrange(successorsOf(head), (block) => body.has(block), depth + 1)]];
  });
}

export function orderBlocks(entry: BasicBlock): Region<BasicBlock>[] {
  return arrange([entry], () => true, 0);
}
