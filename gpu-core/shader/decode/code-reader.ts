import { ShaderError } from '../error';
import type { ProgramSource } from '../interface';
import { formatWord, Instruction, INSTRUCTION_SIZE } from './instruction';

/** Code comes in bundles: a word of scheduling hints, which change no result, and three instructions. */
export const BUNDLE_SIZE = 32;

export function skipHints(offset: number): number {
  return offset % BUNDLE_SIZE === 0 ? offset + INSTRUCTION_SIZE : offset;
}

/** Fetches instructions, and remembers which bytes that took. */
export class CodeReader {
  /** By offset. They are copies, since the guest may be writing to its own. */
  readonly bundles = new Map<number, Buffer>();

  constructor(private readonly source: ProgramSource) {}

  /** Gives nothing where no memory is mapped. */
  word(offset: number): bigint | undefined {
    const start = offset - (offset % BUNDLE_SIZE);
    let bundle = this.bundles.get(start);
    if (!bundle) {
      const bytes = offset < 0 ? undefined : this.source.read(start, BUNDLE_SIZE);
      if (!bytes || bytes.length < BUNDLE_SIZE) return undefined;
      this.bundles.set(start, (bundle = Buffer.from(bytes.subarray(0, BUNDLE_SIZE))));
    }
    return bundle.readBigUInt64LE(offset - start);
  }

  instruction(offset: number): Instruction {
    if (offset % INSTRUCTION_SIZE) throw new ShaderError('malformed', 'The program runs misaligned code', offset);
    const word = this.word(offset);
    if (word === undefined) throw new ShaderError('malformed', 'The program runs into unmapped memory', offset);
    const instruction = Instruction.decode(word, offset);
    if (!instruction) throw new ShaderError('unknownInstruction', `Unknown instruction ${formatWord(word)}`, offset);
    return instruction;
  }
}
