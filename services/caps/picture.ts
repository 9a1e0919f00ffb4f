import { decode, encode } from 'jpeg-js';
import { CapsResult } from '#horizon/results/caps';
import { SCREEN_SHOT_SIZE, THUMBNAIL_SIZE } from '#horizon/sysmodules/caps/layouts';

export const BYTES_PER_PIXEL = 4;

export interface Picture {
  width: number;
  height: number;
  /** RGBA. */
  pixels: Uint8Array;
  /** What the application that took it stored with it. */
  applicationData?: Uint8Array;
}

/** Programs size their buffers by the console's limit, so a picture that would pass it gets a lower quality. */
const MAX_JPEG_SIZE = 0x7d000;
const QUALITIES = [90, 75, 50, 25, 10];

/** The application's data is kept in a JPEG comment: this, and then the bytes in base64. */
const DATA_COMMENT = 'atoll-application-data/1 ';

const MAX_MEGAPIXELS = 2.1;

export function encodeJpeg({ width, height, pixels, applicationData }: Picture): Uint8Array {
  const comments = applicationData?.length ? [DATA_COMMENT + Buffer.from(applicationData).toString('base64')] : [];
  let jpeg: Uint8Array = new Uint8Array();
  for (const quality of QUALITIES) {
    jpeg = encode({ width, height, data: pixels, comments }, quality).data;
    if (jpeg.length <= MAX_JPEG_SIZE) break;
  }
  return jpeg;
}

export function decodeJpeg(jpeg: Uint8Array): Picture {
  try {
    const { width, height, data, comments } = decode(jpeg, { useTArray: true, maxResolutionInMP: MAX_MEGAPIXELS });
    const encoded = comments?.find((comment) => comment.startsWith(DATA_COMMENT))?.slice(DATA_COMMENT.length);
    return { width, height, pixels: data, applicationData: Buffer.from(encoded ?? '', 'base64') };
  } catch {
    throw CapsResult.AlbumInvalidFileData;
  }
}

export function isScreenSized({ width, height }: Picture): boolean {
  return width === SCREEN_SHOT_SIZE.width && height === SCREEN_SHOT_SIZE.height;
}

/** Of a screen-sized picture: each pixel is the mean of a square of them. */
export function thumbnailOf(picture: Picture): Picture {
  const { width, height } = THUMBNAIL_SIZE;
  const scale = picture.width / width;
  const sums = new Uint16Array(width * height * BYTES_PER_PIXEL);
  for (let y = 0, source = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const target = (Math.floor(y / scale) * width + Math.floor(x / scale)) * BYTES_PER_PIXEL;
      for (let channel = target; channel < target + BYTES_PER_PIXEL; channel++) {
        sums[channel] = (sums[channel] ?? 0) + (picture.pixels[source++] ?? 0);
      }
    }
  }
  return { ...picture, width, height, pixels: Uint8Array.from(sums, (sum) => Math.round(sum / scale ** 2)) };
}
