// An array with a buffer of its own costs more than a small message takes to parse, so messages share buffers.

const SLAB_SIZE = 16 << 10;
const MAX_SHARED_SIZE = 1 << 10;
const ALIGNMENT = 8;

let slab = new ArrayBuffer(0);
let used = 0;

/** Zeros that nothing else uses. They keep their whole slab alive, so they are not for keeping. */
export function allocate(size: number): Uint8Array {
  if (size > MAX_SHARED_SIZE) return new Uint8Array(size);
  if (used + size > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_SIZE), 0];
  const bytes = new Uint8Array(slab, used, size);
  used += (size + ALIGNMENT - 1) & -ALIGNMENT;
  return bytes;
}
