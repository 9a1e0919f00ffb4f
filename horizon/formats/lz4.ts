import { decompressBlock } from 'lz4js';

const MIN_MATCH = 4;
/** A length of this value goes on in further bytes, for as long as those are 0xff. */
const LONG = 0xf;

/** The size of a block's data, or NaN if a sequence reaches outside the block or before the data's start. */
function measure(block: Uint8Array): number {
  let [at, size] = [0, 0];
  const next = (): number => block[at++] ?? NaN;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === LONG ? 0xff : 0; more === 0xff; length += more) more = next();
    return length;
  };
  while (at < block.length) {
    const token = next();
    const literals = lengthFrom(token >> 4);
    size += literals;
    at += literals;
    if (at === block.length) return size;
    const distance = next() + 0x100 * next();
    if (!(distance > 0 && distance <= size)) return NaN;
    size += lengthFrom(token & LONG) + MIN_MATCH;
  }
  return size;
}

/**
 * Whether the block fills `target` exactly. lz4js checks no bounds: it makes zeros of what is missing, and follows a
 * length for as long as it takes, which can be 255 times the block's.
 */
export function decompress(block: Uint8Array, target: Uint8Array): boolean {
  if (measure(block) !== target.length) return false;
  decompressBlock(block, target, 0, block.length, 0);
  return true;
}
