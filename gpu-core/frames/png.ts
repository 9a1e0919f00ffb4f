import { PNG } from 'pngjs';
import type { Picture } from './picture';

const TRUE_COLOR = 2;
/** Each row as its difference from the one above. Trying all five filters takes several times as long. */
const FILTER_UP = 2;

export function encodePng({ width, height, rgb }: Picture): Buffer {
  const png = Object.assign(new PNG(), { width, height, data: rgb });
  return PNG.sync.write(png, {
    colorType: TRUE_COLOR,
    inputColorType: TRUE_COLOR,
    inputHasAlpha: false,
    filterType: FILTER_UP,
    deflateLevel: 3,
    deflateStrategy: 0,
  });
}
