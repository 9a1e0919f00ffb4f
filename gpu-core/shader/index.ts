// The shader recompiler: Maxwell programs in, SPIR-V out. It is pure code, and keeps nothing between calls.
//
//   const program = readProgram({ stage, offset, read });   once for each program that the guest binds
//   ...look up program.resources in the guest's constant buffers and texture headers...
//   const { spirv } = compile(program, state);              once for each `program.hash` and state
//
// Both throw ShaderError, and `disassemble` gives the listing for the crash dump.
//
// The stages are decode/ (bits to instructions), flow/ (instructions to ordered blocks), translate/ (blocks to the
// IR of ir/, from which the resources are worked out) and spirv/. Only the last sees the fixed state.
import { createHash } from 'node:crypto';
import { Attribute, includes, isGeneric, vectorOf } from './attributes';
import { BUNDLE_SIZE, CodeReader } from './decode/code-reader';
import { listCode } from './decode/disassembler';
import { ShaderError } from './error';
import { findBlocks } from './flow/graph';
import { blocksOf, isLoop, orderBlocks } from './flow/order';
import { COLOR_TARGET_COUNT, HEADER_SIZE, NO_HEADER, parseHeader } from './header';
import type { CompiledShader, FixedState, ProgramSource, Resources, Stage, Varyings } from './interface';
import { resolveResources } from './ir/resources';
import type { Block } from './ir/statement';
import type { Translation } from './spirv/context';
import { writeRectangleFiller } from './spirv/rectangle';
import { writeShader } from './spirv/shader';
import { translate } from './translate/blocks';

export * from './error';
export * from './interface';

/** Goes up whenever the same program and state would give other SPIR-V. Part of the key of any stored shader. */
export const RECOMPILER_VERSION = 6;

export interface Program {
  readonly stage: Stage;
  /** Of the stage, the header and all code that can be reached, wherever it is placed. */
  readonly hash: string;
  /** The parts of the code segment that it was read from, in order. A write to any of them makes it stale. */
  readonly ranges: readonly { readonly offset: number; readonly size: number }[];
  readonly resources: Resources;
  readonly outputs: Varyings;
  /** A bit for each vertex attribute that it reads. */
  readonly vertexInputs: number;
  /** A bit for each colour target that it writes. */
  readonly colorOutputs: number;
  readonly writesPointSize: boolean;
  /** For `compile` alone. */
  readonly translation: Translation;
}

const headerSize = ({ stage }: ProgramSource): number => (stage === 'compute' ? 0 : HEADER_SIZE);

function mergeRanges(parts: Program['ranges']): Program['ranges'] {
  const ranges: { offset: number; size: number }[] = [];
  for (const { offset, size } of parts.toSorted((first, second) => first.offset - second.offset)) {
    const last = ranges.at(-1);
    if (last && offset <= last.offset + last.size) last.size = Math.max(last.size, offset + size - last.offset);
    else if (size) ranges.push({ offset, size });
  }
  return ranges;
}

function genericsRead(blocks: readonly Block[]): number {
  let locations = 0;
  for (const statement of blocks.flatMap((block) => block.statements)) {
    if (statement.kind !== 'readAttribute' || !isGeneric(statement.address)) continue;
    locations |= 1 << vectorOf(statement.address - Attribute.Generic);
  }
  return locations >>> 0;
}

export function readProgram(source: ProgramSource): Program {
  const { stage, offset } = source;
  const headerBytes = Buffer.from(
    (stage !== 'compute' && source.read(offset, HEADER_SIZE)?.subarray(0, HEADER_SIZE)) || [],
  );
  const header = stage === 'compute' ? NO_HEADER : parseHeader(headerBytes, stage, offset);
  const reader = new CodeReader(source);
  const body = translate(orderBlocks(findBlocks(reader, offset + headerSize(source))), stage, header);
  const blocks = blocksOf(body);

  const resolved = resolveResources(blocks, body.some(isLoop));

  const hash = createHash('sha256').update(stage).update(headerBytes);
  for (const [start, bundle] of reader.bundles) hash.update(`${start - offset}:`).update(bundle);
  const bundles = [...reader.bundles.keys()].map((start) => ({ offset: start, size: BUNDLE_SIZE }));
  const written = header.colorMasks.reduce((targets, mask, target) => (mask ? targets | (1 << target) : targets), 0);
  return {
    stage,
    hash: hash.digest('hex'),
    ranges: mergeRanges([{ offset, size: headerBytes.length }, ...bundles]),
    resources: resolved.resources,
    outputs: header.outputs,
    vertexInputs: stage === 'vertex' ? genericsRead(blocks) : 0,
    colorOutputs: header.broadcastsColor ? (written & 1) * (2 ** COLOR_TARGET_COUNT - 1) : written,
    writesPointSize: includes(header.outputs.masks, Attribute.PointSize),
    translation: { stage, header, body, ...resolved },
  };
}

export function compile(program: Program, state: FixedState): CompiledShader {
  return writeShader(program.translation, state);
}

/** A geometry shader that turns each triangle into its bounding rectangle, and passes on the same varyings. */
export function compileRectangleFiller(previous: Varyings): CompiledShader {
  return writeRectangleFiller(previous);
}

/** One line for each instruction, as far as the program's flow can be followed. It throws no ShaderError. */
export function disassemble(source: ProgramSource): string {
  const reader = new CodeReader(source);
  try {
    findBlocks(reader, source.offset + headerSize(source));
    return listCode(reader).join('\n');
  } catch (error) {
    if (!(error instanceof ShaderError)) throw error;
    return [...listCode(reader), error.message].join('\n');
  }
}
