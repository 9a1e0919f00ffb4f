import { encode } from 'jpeg-js';

/** Every profile image on the console has this width and height. */
const SIZE = 256;
const QUALITY = 90;

type Color = [red: number, green: number, blue: number];

const OCEAN: Color = [16, 84, 140];

/** An atoll from above, as discs from the outside in. */
const DISCS: { radius: number; color: Color }[] = [
  { radius: 108, color: [40, 150, 180] },
  { radius: 92, color: [240, 222, 170] },
  { radius: 82, color: [60, 150, 90] },
  { radius: 66, color: [240, 222, 170] },
  { radius: 58, color: [90, 214, 210] },
];

/** The user's image, as a JPEG. */
export function drawAvatar(): Uint8Array {
  const data = new Uint8Array(SIZE * SIZE * 4);
  for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
    const distance = Math.hypot((pixel % SIZE) - SIZE / 2, Math.floor(pixel / SIZE) - SIZE / 2);
    data.set(DISCS.findLast(({ radius }) => distance < radius)?.color ?? OCEAN, pixel * 4);
  }
  return encode({ width: SIZE, height: SIZE, data }, QUALITY).data;
}
