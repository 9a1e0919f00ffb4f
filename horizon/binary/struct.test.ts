import { expect, test } from 'vitest';
import { array, decode, encode, padding, s64, s64Number, string, u16, u32, u64, u8 } from './codec';
import { struct } from './struct';

test('fields sit where a C compiler puts them', () => {
  const layout = struct({ flag: u8, wide: u64, _reserved: padding(1), half: u16 });
  expect(layout.offsets).toEqual({ flag: 0, wide: 8, _reserved: 16, half: 18 });
  expect(layout.size).toBe(24);
  expect(struct({ flag: u8, wide: u64 }, { packed: true }).size).toBe(9);
});

test('a value survives the round trip, without its padding', () => {
  const layout = struct({ name: string(4), _gap: u32, items: array(u16, 2), signed: s64, offset: s64Number });
  const value = { name: 'four', items: [1, 0xffff], signed: -2n, offset: -(2 ** 40) - 1 };
  expect(decode(layout, encode(layout, value))).toEqual(value);
});

test('bytes that a short buffer lacks read as zero', () => {
  expect(decode(struct({ low: u16, high: u32 }), Uint8Array.of(1, 2))).toEqual({ low: 0x201, high: 0 });
});

test('a declared size smaller than the fields is refused', () => {
  expect(() => struct({ wide: u64 }, { size: 4 })).toThrow('take 8 bytes');
});
