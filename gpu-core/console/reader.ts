// Reads the text of a frame that libnx's console has drawn. Any other frame costs a look at one line in each row of
// cells, or less.
import type { Present } from '#proto/gpu';
import type { ConsoleFont, ConsoleScreen } from '#proto/text_console';
import { Cells } from './cells';
import { Glyphs } from './glyphs';

const UNKNOWN = '\ufffd';
/** A program may draw a little of its own among the text. */
const MAX_UNKNOWN_SHARE = 1 / 16;
/** Any picture of rectangles has cells that match a block or a line, but none has letters by chance. */
const TELLING = /[\da-z]/i;

function readRows(cells: Cells, glyphs: Glyphs): string[] | undefined {
  const { rowCount, columnCount } = cells;
  const text: (string | undefined)[] = new Array<undefined>(rowCount * columnCount);
  const maxUnknown = text.length * MAX_UNKNOWN_SHARE;
  let [unknown, telling] = [0, 0];
  for (const isThorough of [false, true]) {
    for (let row = 0, at = 0; row < rowCount; row++) {
      for (let column = 0; column < columnCount; column++, at++) {
        if (isThorough ? text[at] !== undefined : cells.looksBlank(row, column)) continue;
        const character = (text[at] = cells.read(row, column, glyphs) ?? UNKNOWN);
        if (character === UNKNOWN && ++unknown > maxUnknown) return undefined;
        if (!isThorough && TELLING.test(character)) telling++;
      }
    }
    if (telling <= unknown) return undefined;
  }
  const rows = Array.from({ length: rowCount }, (_, row) =>
    text
      .slice(row * columnCount, (row + 1) * columnCount)
      .join('')
      .trimEnd(),
  );
  return rows.slice(0, rows.findLastIndex(Boolean) + 1);
}

export class ConsoleReader {
  private fonts: { font: ConsoleFont; glyphs: Glyphs }[] = [];
  private lastHash: number | undefined;

  setFonts(fonts: ConsoleFont[]): void {
    this.fonts = fonts.map((font) => ({ font, glyphs: new Glyphs(font) }));
    this.lastHash = undefined;
  }

  /** Undefined for a frame that is as the last one, or that shows no text. */
  read({ frame, bytes, hash }: { frame: Present; bytes: Uint8Array; hash: number }): ConsoleScreen | undefined {
    if (hash === this.lastHash) return undefined;
    this.lastHash = hash;
    for (const { font, glyphs } of this.fonts) {
      const cells = Cells.of(frame, bytes, font);
      const rows = cells && readRows(cells, glyphs);
      if (rows) return { rows };
    }
    return undefined;
  }
}
