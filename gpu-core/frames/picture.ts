// From the bytes of a presented buffer to what the screen shows.
import { COLOR_FORMATS, type ColorChannel } from '#horizon/sysmodules/vi/color-formats';
import type { Present } from '#proto/gpu';
import { tiledSize, untile, wholeOf, type Tiling } from '../memory/block-linear';

export const Transform = { FlipHorizontally: 1, FlipVertically: 2, TurnClockwise: 4 } as const;

export interface Picture {
  width: number;
  height: number;
  /** Rows of red, green and blue bytes. A screen has no alpha. */
  rgb: Buffer;
}

export function tilingOf({ pitch, height, blockHeightLog2 }: Present): Tiling {
  return { width: pitch, height, depth: 1, blockHeightLog2, blockDepthLog2: 0 };
}

export function bufferSize(frame: Present): number {
  return frame.blockLinear ? tiledSize(tilingOf(frame)) : frame.pitch * frame.height;
}

function rowsOf(frame: Present, bytes: Uint8Array): DataView {
  // With room to read the last pixel as a whole word.
  const rows = new Uint8Array(frame.pitch * frame.height + 4);
  if (frame.blockLinear) untile(bytes, tilingOf(frame), wholeOf(tilingOf(frame)), rows);
  else rows.set(bytes);
  return new DataView(rows.buffer);
}

/** How to take one channel out of a pixel, and scale it to a byte. */
interface Reader {
  shift: number;
  mask: number;
  levels: Uint8Array;
}

function readerOf({ bits, shift }: ColorChannel): Reader {
  const mask = (1 << bits) - 1;
  return { shift, mask, levels: Uint8Array.from({ length: mask + 1 }, (_, value) => Math.round((value * 255) / mask)) };
}

export function toPicture(frame: Present, bytes: Uint8Array): Picture {
  const { crop, transform, pitch } = frame;
  const format = COLOR_FORMATS.get(frame.colorFormat);
  if (!format || !crop) throw new Error('vi presented a frame without a known format and a crop');
  const rows = rowsOf(frame, bytes);

  // Where the picture's first pixel is in the buffer, and the steps to its right and downwards.
  let origin = crop.top * pitch + crop.left * format.bytesPerPixel;
  let across = { count: crop.right - crop.left, step: format.bytesPerPixel };
  let down = { count: crop.bottom - crop.top, step: pitch };
  const reverse = (axis: typeof across): void => {
    origin += (axis.count - 1) * axis.step;
    axis.step = -axis.step;
  };
  if (transform & Transform.FlipHorizontally) reverse(across);
  if (transform & Transform.FlipVertically) reverse(down);
  if (transform & Transform.TurnClockwise) {
    reverse(down);
    [across, down] = [down, across];
  }

  const rgb = Buffer.alloc(across.count * down.count * 3);
  const [red, green, blue] = [readerOf(format.channels[0]), readerOf(format.channels[1]), readerOf(format.channels[2])];
  const [width, step] = [across.count, across.step];
  for (let y = 0, to = 0; y < down.count; y++) {
    for (let x = 0, from = origin + y * down.step; x < width; x++, from += step) {
      const pixel = rows.getInt32(from, true);
      rgb[to++] = red.levels[(pixel >>> red.shift) & red.mask] ?? 0;
      rgb[to++] = green.levels[(pixel >>> green.shift) & green.mask] ?? 0;
      rgb[to++] = blue.levels[(pixel >>> blue.shift) & blue.mask] ?? 0;
    }
  }
  return { width: across.count, height: down.count, rgb };
}
