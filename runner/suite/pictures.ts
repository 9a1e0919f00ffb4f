import { PNG } from 'pngjs';
import type { FrameExpectation } from './schema';

export interface PictureDifference {
  count: number;
  /** The first pixel that differs, with both of its colours. */
  first: string;
  /** The frame, faded, with the differing pixels in red and a box around them. */
  picture: PNG;
}

const RED = [255, 0, 0, 255];
const ORANGE = [255, 160, 0, 255];
const MASK_BLUE = [190, 210, 255, 255];
/** A box this far from the differences makes a single pixel easy to find. */
const BOX_MARGIN = 12;

function colourAt({ data }: PNG, offset: number): string {
  return `#${data.toString('hex', offset, offset + 3)}`;
}

function drawBox({ data, width, height }: PNG, [left, top, right, bottom]: [number, number, number, number]): void {
  const dot = (x: number, y: number): void => {
    if (x >= 0 && x < width && y >= 0 && y < height) data.set(ORANGE, 4 * (y * width + x));
  };
  for (const margin of [BOX_MARGIN, BOX_MARGIN + 1, BOX_MARGIN + 2]) {
    for (let x = left - margin; x <= right + margin; x++) [top - margin, bottom + margin].forEach((y) => dot(x, y));
    for (let y = top - margin; y <= bottom + margin; y++) [left - margin, right + margin].forEach((x) => dot(x, y));
  }
}

/** Of two pictures of one size. Alpha is left out, as the screen has none. */
export function comparePictures(
  expected: PNG,
  actual: PNG,
  { tolerance, masks }: Pick<FrameExpectation, 'tolerance' | 'masks'>,
): PictureDifference {
  const { width, height } = actual;
  const picture = new PNG({ width, height });
  const box: [number, number, number, number] = [width, height, -1, -1];
  let [count, first] = [0, ''];
  for (let y = 0, offset = 0; y < height; y++) {
    const crossing = masks.filter((mask) => y >= mask.y && y < mask.y + mask.height);
    for (let x = 0; x < width; x++, offset += 4) {
      let [gap, sum] = [0, 0];
      for (let at = offset; at < offset + 3; at++) {
        gap = Math.max(gap, Math.abs((expected.data[at] ?? 0) - (actual.data[at] ?? 0)));
        sum += actual.data[at] ?? 0;
      }
      const faded = 192 + Math.floor(sum / 12);
      if (crossing.some((mask) => x >= mask.x && x < mask.x + mask.width)) picture.data.set(MASK_BLUE, offset);
      else if (gap <= tolerance) picture.data.writeUInt32LE(faded * 0x010101 + 0xff000000, offset);
      else {
        picture.data.set(RED, offset);
        if (count++ === 0) first = `at ${x},${y} it is ${colourAt(actual, offset)}, not ${colourAt(expected, offset)}`;
        box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), y);
      }
    }
  }
  if (count > 0) drawBox(picture, box);
  return { count, first, picture };
}
