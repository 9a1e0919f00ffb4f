export type ShaderErrorKind =
  /** The bits are no instruction that Maxwell has. */
  | 'unknownInstruction'
  /** The console could not run the program either. */
  | 'malformed'
  /** The console could run the program, and the recompiler cannot. */
  | 'unsupported';

/** Why a guest's program was refused. The recompiler throws nothing else, whatever the program's bytes are. */
export class ShaderError extends Error {
  override readonly name = 'ShaderError';

  /** @param offset of the instruction at fault, in the code segment */
  constructor(
    readonly kind: ShaderErrorKind,
    message: string,
    readonly offset?: number,
  ) {
    super(offset === undefined ? message : `${message}, at offset 0x${offset.toString(16)} of the code segment`);
  }
}
