// CI fuzzes briefly, with one seed. ATOLL_FUZZ_SEED picks another, and ATOLL_FUZZ_SCALE multiplies every count.
import fc from 'fast-check';

export const FUZZ_SEED = Number(process.env.ATOLL_FUZZ_SEED ?? 1);
export const FUZZ_SCALE = Number(process.env.ATOLL_FUZZ_SCALE ?? 1);

/** For `fc.assert`. */
export function fuzzRuns(count: number) {
  return { seed: FUZZ_SEED, numRuns: count * FUZZ_SCALE };
}

const EDGES = [0, 1, 0x7f, 0x80, 0xff, 0x1000, 0xffff, 0x3fff0000, 0x7fffffff, 0x80000000, 0xfffff000, 0xffffffff];

/** Copies of a file with a few changes. `spans` are where they go, as starts and ends; by default, anywhere. */
export function damagedCopies(file: Uint8Array, ...spans: [number, number][]): fc.Arbitrary<Buffer> {
  const ranges = spans.length > 0 ? spans : [[0, file.length] as const];
  const place = fc.noBias(fc.oneof(...ranges.map(([min, end]) => fc.integer({ min, max: end - 1 }))));
  const word = fc.oneof(fc.constantFrom(...EDGES), fc.nat(file.length), fc.nat(0xffffffff));
  const kind = fc.constantFrom('byte', 'byte', 'bit', 'bit', 'word', 'word', 'word', 'insert', 'drop', 'cut');
  return fc.array(fc.tuple(kind, place, word), { minLength: 1, maxLength: 4 }).map((changes) => {
    let copy = Buffer.from(file);
    for (const [kind, at, value] of changes) {
      const [before, after] = [copy.subarray(0, at), copy.subarray(at)];
      if (kind === 'byte') copy[at] = value;
      if (kind === 'bit') copy[at]! ^= 1 << (value % 8);
      if (kind === 'word' && at + 4 <= copy.length) copy.writeUInt32LE(value, at & ~3);
      if (kind === 'insert') copy = Buffer.concat([before, Buffer.of(value), after]);
      if (kind === 'drop') copy = Buffer.concat([before, after.subarray(1)]);
      if (kind === 'cut') copy = before;
    }
    return copy;
  });
}
