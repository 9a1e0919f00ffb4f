// From texels as the guest stores them to what Vulkan copies to an image, and back. Most are the same on both sides.
import { loadAddon } from '#mesh/installation';
import { VULKAN_D24_S8, type Format } from './formats';
import { Aspect } from '../vulkan/constants';

const MAX_DEPTH_24 = 0xffffff;

interface AstcAddon {
  decode(blocks: Uint8Array, rgba: Uint8Array, width: number, height: number, ...block: [number, number]): void;
}

/** One aspect of an image, where its bytes are not the guest's. */
export interface Plane {
  aspect: number;
  bytesPerPixel: number;
  fromGuest(texels: Uint8Array, plane: Uint8Array, size: { width: number; height: number; depth: number }): void;
  toGuest(plane: Uint8Array, texels: Uint8Array): void;
}

/** Undefined if the device takes the guest's bytes as they are. */
export function planesOf(format: Format, hostFormat: number): Plane[] | undefined {
  if (format.aspects === (Aspect.Depth | Aspect.Stencil)) return [depthPlane(format, hostFormat), stencilPlane(format)];
  return hostFormat === format.vulkan ? undefined : [astcPlane(format)];
}

function wordsOf(bytes: Uint8Array): Uint32Array {
  return new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
}

function depthPlane({ bytes, channels }: Format, hostFormat: number): Plane {
  const { shift = 0, bits = 32 } = channels.find(({ name }) => name === 'Z') ?? {};
  const [stride, mask] = [bytes / 4, 2 ** bits - 1];
  const isWidened = bits === 24 && hostFormat !== VULKAN_D24_S8;
  const valuesOf = (plane: Uint8Array): Uint32Array | Float32Array =>
    isWidened ? new Float32Array(plane.buffer, plane.byteOffset, plane.length >>> 2) : wordsOf(plane);
  const scale = isWidened ? MAX_DEPTH_24 : 1;
  return {
    aspect: Aspect.Depth,
    bytesPerPixel: 4,
    fromGuest(texels, plane) {
      const [from, to] = [wordsOf(texels), valuesOf(plane)];
      for (let at = 0; at < to.length; at++) to[at] = (((from[at * stride] ?? 0) >>> shift) & mask) / scale;
    },
    // This comes before the stencil's, and so may overwrite its bits.
    toGuest(plane, texels) {
      const [from, to] = [valuesOf(plane), wordsOf(texels)];
      for (let at = 0; at < from.length; at++) to[at * stride] = (Math.round((from[at] ?? 0) * scale) & mask) << shift;
    },
  };
}

function stencilPlane({ bytes, channels }: Format): Plane {
  const offset = (channels.find(({ name }) => name === 'S')?.shift ?? 0) / 8;
  return {
    aspect: Aspect.Stencil,
    bytesPerPixel: 1,
    fromGuest(texels, plane) {
      for (let at = 0; at < plane.length; at++) plane[at] = texels[at * bytes + offset] ?? 0;
    },
    toGuest(plane, texels) {
      for (let at = 0; at < plane.length; at++) texels[at * bytes + offset] = plane[at] ?? 0;
    },
  };
}

function astcPlane({ blockWidth, blockHeight }: Format): Plane {
  return {
    aspect: Aspect.Color,
    bytesPerPixel: 4,
    fromGuest(blocks, plane, { width, height, depth }) {
      const sliceOf = (all: Uint8Array, z: number): Uint8Array =>
        all.subarray((z * all.length) / depth, ((z + 1) * all.length) / depth);
      for (let z = 0; z < depth; z++) {
        (loadAddon('astc') as AstcAddon).decode(
          sliceOf(blocks, z),
          sliceOf(plane, z),
          width,
          height,
          blockWidth,
          blockHeight,
        );
      }
    },
    toGuest() {
      throw new Error('nothing can draw to a compressed image');
    },
  };
}
