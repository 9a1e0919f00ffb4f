import { expect, it } from 'vitest';
import { fixture } from '../fixtures/programs';
import { disassemble } from '../index';
import { ENCODINGS, Instruction } from './instruction';

it('can reach every row of the tables', () => {
  const hidden = ENCODINGS.filter(
    (encoding) => Instruction.decode(BigInt(encoding.opcode) << 48n, 0)?.encoding !== encoding,
  );
  expect(hidden).toEqual([]);
});

it.each([
  ['surface.frag', 'FSET.LT.AND.FTZ R0, R10, 0.5, PT'],
  ['surface.frag', '@P0 KIL'],
  ['surface.frag', 'SHFL.BFLY PT, R0, R13, 0x1, 0x1c03'],
  ['surface.frag', 'TEX.ARRAY.2D.DC PT, R2, R0, R4, 0x1a5, 0x1'],
  ['patch.tese', 'ALD.PATCH.32 R9, [RZ+0x30], RZ'],
  ['images.comp', 'SUST.P.2D_ARRAY R0, R4, 0x49, 0xf'],
  ['images.comp', 'IADD R0, R0, -R2'],
])('lists in %s: %s', (name, line) => {
  expect(disassemble(fixture(name))).toContain(`  ${line}\n`);
});
