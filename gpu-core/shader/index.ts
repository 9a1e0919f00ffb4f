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
import { ShaderError } from './error';
import type { CompiledShader, FixedState, ProgramSource, Resources, Stage, Varyings } from './interface';

export * from './error';
export * from './interface';

/** Goes up whenever the same program and state would give other SPIR-V. Part of the key of any stored shader. */
export const RECOMPILER_VERSION = 1;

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
}

export function readProgram(source: ProgramSource): Program {
  throw new ShaderError('unsupported', `Reading ${source.stage} programs is not implemented`);
}

export function compile(program: Program, _state: FixedState): CompiledShader {
  throw new ShaderError('unsupported', `Compiling ${program.stage} programs is not implemented`);
}

/** One line for each instruction. It never throws for what the program holds. */
export function disassemble(source: ProgramSource): string {
  return `Disassembling ${source.stage} programs is not implemented`;
}
