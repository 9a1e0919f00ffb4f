import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { Present } from '#proto/gpu';
import { encodePng } from './png';
import { Screen } from './screen';

const RGBA_8888 = 0x00532120;

function frameOf(width, height, fields = {}) {
  const crop = { left: 0, top: 0, right: width, bottom: height };
  return Present.create({ width, height, pitch: width * 4, colorFormat: RGBA_8888, crop, ...fields });
}

function shown(frame, bytes) {
  const screen = new Screen();
  expect(screen.present(frame, Uint8Array.from(bytes))).toBe(true);
  return screen.picture()!;
}

test.each([
  ['RGBA_8888', RGBA_8888, [10, 20, 30, 0], [10, 20, 30]],
  ['RGBX_8888', 0x0a532120, [10, 20, 30, 40], [10, 20, 30]],
  ['BGRA_8888', 0x00d12120, [10, 20, 30, 40], [30, 20, 10]],
  ['RGB_888', 0x0a881918, [10, 20, 30, 0], [10, 20, 30]],
  ['RGB_565', 0x0a881210, [0x01, 0xfc, 0, 0], [255, 130, 8]],
  ['RGBA_5551', 0x06881810, [0x02, 0xfc, 0, 0], [255, 132, 8]],
  ['RGBA_4444', 0x00531510, [0x21, 0x0f, 0, 0], [17, 34, 255]],
])('%s', (_, colorFormat, bytes, rgb) => {
  expect([...shown(frameOf(1, 1, { colorFormat }), bytes).rgb]).toEqual(rgb);
});

// The red of a buffer that is 3 wide and 2 high.
const numbered = [1, 2, 3, 4, 5, 6].flatMap((red) => [red, 0, 0, 0]);

test.each([
  [{ transform: 1 }, '321 654'],
  [{ transform: 2 }, '456 123'],
  [{ transform: 3 }, '654 321'],
  [{ transform: 4 }, '41 52 63'],
  [{ transform: 7 }, '36 25 14'],
  [{ transform: 2, crop: { left: 1, top: 0, right: 3, bottom: 2 } }, '56 23'],
])('%j', (fields, rows) => {
  const { width, rgb } = shown(frameOf(3, 2, fields), numbered);
  const reds = [...rgb].filter((_, at) => at % 3 === 0).join('');
  expect(reds.match(new RegExp(`.{${width}}`, 'g'))!.join(' ')).toBe(rows);
});

test('a frame stays as it was presented, and goes into a PNG opaque', () => {
  const [screen, memory] = [new Screen(), Uint8Array.from(numbered)];
  screen.present(frameOf(3, 2), memory);
  memory.fill(0xff);
  expect([...PNG.sync.read(encodePng(screen.picture()!)).data.subarray(16)]).toEqual([5, 0, 0, 255, 6, 0, 0, 255]);
});

test('the digest depends on every frame', () => {
  const digestOf = (...reds) => {
    const screen = new Screen();
    for (const red of reds) screen.present(frameOf(1, 1), Uint8Array.of(red, 0, 0, 0));
    return Buffer.from(screen.digest()).toString('hex');
  };
  expect(digestOf()).toBe('');
  expect(digestOf(1, 2)).toBe(digestOf(1, 2));
  expect(new Set([digestOf(1, 2), digestOf(3, 2), digestOf(2), digestOf(2, 2)]).size).toBe(4);
});

test('a buffer that does not fit its memory is no frame', () => {
  expect(new Screen().present(frameOf(3, 2, { offset: 4 }), Uint8Array.from(numbered))).toBe(false);
});
