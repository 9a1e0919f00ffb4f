// A frame as a grid of character cells, read where it lies, tiled or not.
import { COLOR_FORMATS } from '#horizon/sysmodules/vi/color-formats';
import type { Present } from '#proto/gpu';
import type { ConsoleFont } from '#proto/text_console';
import { tilingOf, Transform } from '../frames/picture';
import { columnOffset, rowOffset } from '../memory/block-linear';
import type { Glyphs } from './glyphs';

/** The index of a pixel is that of its line plus that of its column. Of a scaled glyph, one pixel stands for its square. */
export class Cells {
  readonly columnCount: number;
  readonly rowCount: number;
  private readonly shape: number[];

  private constructor(
    private readonly pixels: Uint16Array | Uint32Array,
    private readonly lines: Int32Array,
    private readonly columns: Int32Array,
    private readonly size: number,
  ) {
    this.columnCount = Math.floor(columns.length / size);
    this.rowCount = Math.floor(lines.length / size);
    this.shape = new Array<number>(size).fill(0);
  }

  /** Undefined for a kind of frame that no console draws. */
  static of(frame: Present, bytes: Uint8Array, { glyphSize, cellSize }: ConsoleFont): Cells | undefined {
    const { crop, transform, pitch, blockLinear } = frame;
    const pixelSize = COLOR_FORMATS.get(frame.colorFormat)?.bytesPerPixel;
    if (!crop || (pixelSize !== 2 && pixelSize !== 4) || pitch % pixelSize || transform & Transform.TurnClockwise)
      return;
    const [tiling, scale] = [tilingOf(frame), cellSize / glyphSize];
    const axis = (start: number, end: number, flip: number, offsetOf: (at: number) => number): Int32Array =>
      new Int32Array(Math.floor((end - start) / scale)).map(
        (_, index) => offsetOf(transform & flip ? end - 1 - index * scale : start + index * scale) / pixelSize,
      );
    return new Cells(
      new (pixelSize === 2 ? Uint16Array : Uint32Array)(
        bytes.buffer as ArrayBuffer,
        bytes.byteOffset,
        bytes.length / pixelSize,
      ),
      axis(crop.top, crop.bottom, Transform.FlipVertically, (y) => (blockLinear ? rowOffset(tiling, y, 0) : y * pitch)),
      axis(crop.left, crop.right, Transform.FlipHorizontally, (x) =>
        blockLinear ? columnOffset(tiling, x * pixelSize) : x * pixelSize,
      ),
      glyphSize,
    );
  }

  /** Whether the cell's middle line is of one colour, as that of hardly any letter is. */
  looksBlank(row: number, column: number): boolean {
    const { pixels, columns, size } = this;
    const [line, left] = [this.lines[row * size + size / 2] ?? 0, column * size];
    const first = pixels[line + (columns[left] ?? 0)];
    for (let x = left + 1; x < left + size; x++) if (pixels[line + (columns[x] ?? 0)] !== first) return false;
    return true;
  }

  /** Undefined if it has more than two colours, or a shape that the font lacks. */
  read(row: number, column: number, glyphs: Glyphs): string | undefined {
    const { pixels, lines, columns, size, shape } = this;
    const [top, left] = [row * size, column * size];
    const corner = pixels[(lines[top] ?? 0) + (columns[left] ?? 0)] ?? 0;
    let other = corner;
    for (let y = 0; y < size; y++) {
      const line = lines[top + y] ?? 0;
      let bits = 0;
      for (let x = left; x < left + size; x++) {
        const pixel = pixels[line + (columns[x] ?? 0)] ?? 0;
        bits <<= 1;
        if (pixel === corner) continue;
        if (other !== corner && pixel !== other) return undefined;
        other = pixel;
        bits |= 1;
      }
      shape[y] = bits;
    }
    // Paper is usually darker than ink.
    return other === corner ? ' ' : glyphs.find(shape, other < corner);
  }
}
