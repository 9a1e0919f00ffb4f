import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zeroed } from '#horizon/binary/codec';
import { GraphicBuffer, Status } from '#horizon/sysmodules/vi/buffer-producer';
import { COLOR_FORMATS } from '#horizon/sysmodules/vi/color-formats';
import { Screen } from '../../../gpu-core/frames/screen';
import { describeFrame } from '../../../services/vi/frame';

const [seed, scale] = [Number(process.env.ATOLL_FUZZ_SEED ?? 1), Number(process.env.ATOLL_FUZZ_SCALE ?? 1)];

const upTo = (most: number) => fc.oneof({ arbitrary: fc.nat(most), weight: 20 }, fc.nat(2 ** 31 - 1));
const planes = fc.record({
  ...{ width: upTo(40), height: upTo(40), pitch: upTo(300), offset: upTo(99), blockHeightLog2: upTo(5) },
  ...{ colorFormat: fc.constantFrom(...COLOR_FORMATS.keys()), layout: fc.constantFrom(1, 3) },
});
const inputs = fc.record({
  crop: fc.record({ left: upTo(9), top: upTo(9), right: upTo(20), bottom: upTo(20) }),
  transform: upTo(7),
});

test('any buffer that vi accepts gives a whole picture, from the bytes of that buffer', () => {
  const memory = new Uint8Array(1 << 17).fill(0xff);
  const font = { glyphs: new Uint8Array(8), glyphSize: 8, cellSize: 8, firstCode: 0 };
  let shown = 0;
  const property = fc.property(planes, inputs, (plane, input) => {
    const screen = new Screen();
    screen.console.setFonts([font]);
    try {
      const frame = describeFrame({ ...zeroed(GraphicBuffer), plane: plane as never }, input as never, expect.fail);
      if (!screen.present(frame, memory)) return;
    } catch (thrown) {
      expect(thrown).toBe(Status.BadValue);
      return;
    }
    const { width, height, rgb } = screen.picture()!;
    expect([rgb.equals(Buffer.alloc(width * height * 3, 0xff)), screen.text()]).toEqual([true, undefined]);
    shown++;
  });
  fc.assert(property, { seed, numRuns: 500 * scale });
  expect(shown).toBeGreaterThan(50 * scale);
});
