import { loadAddon } from '#mesh/installation';

interface MemoryAddon {
  /** @param ranges offset and size in turn, in whole pages */
  map(fd: number, ranges: Float64Array): ArrayBuffer;
  unmap(buffer: ArrayBuffer): void;
  hash(bytes: Uint8Array): number;
}

export const { map, unmap, hash } = loadAddon('gpu-memory') as MemoryAddon;
