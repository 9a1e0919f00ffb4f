// From the shape in a cell to its character.
import type { ConsoleFont } from '#proto/text_console';

/** What the glyphs of libnx's font show: code page 437. */
const CHARACTERS = [
  ...' ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼',
  ...Array.from({ length: 0x5f }, (_, index) => String.fromCharCode(0x20 + index)),
  ...'⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»',
  ...'░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀',
  ...'αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ',
];

function isAscii(character: string): boolean {
  return character <= '~';
}

/** A shape is a string with one code unit for each row of pixels. */
export class Glyphs {
  private readonly characters = new Map<string, string>();
  private readonly fullRow: number;

  constructor({ glyphs, glyphSize, firstCode }: ConsoleFont) {
    this.fullRow = 2 ** glyphSize - 1;
    const rowSize = glyphSize / 8;
    const bytes = Buffer.from(glyphs);
    const all = Array.from({ length: Math.floor(bytes.length / (glyphSize * rowSize)) }, (_, index) => ({
      character: CHARACTERS[firstCode + index] ?? ' ',
      rows: Array.from({ length: glyphSize }, (_, row) =>
        bytes.readUIntLE((index * glyphSize + row) * rowSize, rowSize),
      ),
    }));
    // Of two that look alike, the plainer wins: undecorated, and then ASCII.
    all.sort((a, b) => Number(isAscii(b.character)) - Number(isAscii(a.character)));
    const [underline, strike] = [glyphSize - 1, glyphSize / 2 - 1];
    for (const lines of [[], [underline], [strike], [underline, strike]] as number[][]) {
      for (const { character, rows } of all) {
        const shape = String.fromCharCode(...rows.map((row, y) => (lines.includes(y) ? this.fullRow : row)));
        if (!this.characters.has(shape)) this.characters.set(shape, character);
      }
    }
  }

  /** Reverse video makes it uncertain which colour is the ink, so the other is tried too. */
  find(rows: number[], isLikelyInverse: boolean): string | undefined {
    const lookUp = (isInverse: boolean): string | undefined =>
      this.characters.get(String.fromCharCode(...(isInverse ? rows.map((row) => row ^ this.fullRow) : rows)));
    return lookUp(isLikelyInverse) ?? lookUp(!isLikelyInverse);
  }
}
