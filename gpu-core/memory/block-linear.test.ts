import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tile, tiledSize, untile, wholeOf } from './block-linear';

/** The address formula of the Tegra X1's manual, with depth added. */
function addressOf({ width, height, blockHeightLog2, blockDepthLog2 }, x, y, z) {
  const [gobsHigh, gobsDeep] = [2 ** blockHeightLog2, 2 ** blockDepthLog2];
  const div = (a, b) => Math.floor(a / b);
  const [across, down] = [Math.ceil(width / 64), Math.ceil(height / (8 * gobsHigh))];
  const block = (div(z, gobsDeep) * down + div(y, 8 * gobsHigh)) * across + div(x, 64);
  const gob = (block * gobsDeep + (z % gobsDeep)) * gobsHigh + div(y % (8 * gobsHigh), 8);
  return gob * 512 + div(x % 64, 32) * 256 + div(y % 8, 2) * 64 + div(x % 32, 16) * 32 + (y % 2) * 16 + (x % 16);
}

const tilings = fc.record({
  width: fc.integer({ min: 1, max: 200 }),
  height: fc.integer({ min: 1, max: 70 }),
  depth: fc.integer({ min: 1, max: 3 }),
  blockHeightLog2: fc.nat(3),
  blockDepthLog2: fc.nat(1),
});

test('any box is read from, and written to, the addresses that the manual gives', () => {
  fc.assert(
    fc.property(tilings, fc.constantFrom(0, 3, 16), fc.nat(9), (tiling, left, top) => {
      const [x, y] = [left % tiling.width, top % tiling.height];
      const box = { ...wholeOf(tiling), x, y, width: tiling.width - x, height: tiling.height - y };
      const tiled = Uint8Array.from({ length: tiledSize(tiling) }, (_, at) => 1 + (at % 251));
      const pitch = 256;
      const [expectedRows, expectedTiles] = [new Uint8Array(pitch * box.height * box.depth), tiled.map(() => 0)];
      for (let row = 0; row < box.height * box.depth; row++) {
        for (let column = 0; column < box.width; column++) {
          const at = addressOf(tiling, x + column, y + (row % box.height), Math.floor(row / box.height));
          expectedRows[row * pitch + column] = expectedTiles[at] = tiled[at]!;
        }
      }
      const [rows, tiles] = [expectedRows.map(() => 0), tiled.map(() => 0)];
      untile(tiled, tiling, box, rows, pitch);
      tile(tiles, tiling, box, rows, pitch);
      expect([Buffer.compare(rows, expectedRows), Buffer.compare(tiles, expectedTiles)]).toEqual([0, 0]);
    }),
  );
});
