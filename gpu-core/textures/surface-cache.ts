// The surfaces of a run. Two uses share one when they lay the same memory out in the same way, and their formats are
// of one class. Any other overlap goes through guest memory, which is slower and always right.
import type { AddressSpace } from '../memory/address-space';
import { writeBack, type MemoryBlock, type Span } from '../memory/block';
import type { Host } from '../renderer/host';
import { Aspect, Feature, ImageFlag, ImageType, Usage } from '../vulkan/constants';
import { nameOf } from './formats';
import { placementOf, SINGLE_SAMPLE, type ImageLayout, type Placement } from './layout';
import { Surface, type SurfaceImage } from './surface';

const MAX_SURFACE_SIZE = 1 << 29;
const MAX_TOTAL_SIZE = 1 << 30;
/** Beyond this, one draw asks for more than a console has. */
const HARD_TOTAL_SIZE = 3 * MAX_TOTAL_SIZE;
const MAX_COUNT = 2048;
const CUBE_FACES = 6;

const USAGES = [
  [Feature.Sampled, Usage.Sampled],
  [Feature.Storage, Usage.Storage],
  [Feature.ColorTarget, Usage.ColorTarget],
  [Feature.DepthTarget, Usage.DepthTarget],
] as const;

export interface SurfaceRequest {
  address: number;
  layout: ImageLayout;
  usage: number;
  /** For messages. */
  purpose: string;
  /** Blits and resolves cannot go through a view. */
  needsExactFormat?: boolean;
}

export class SurfaceCache {
  /** Changes when surfaces are destroyed, so that those who hold one look it up again. */
  generation = 0;
  private readonly surfaces = new Map<string, Surface>();
  private totalSize = 0;

  constructor(private readonly host: Host) {}

  get isFull(): boolean {
    return this.totalSize > MAX_TOTAL_SIZE || this.surfaces.size > MAX_COUNT;
  }

  /** Undefined, with a report, if the device cannot hold such an image. It still needs a refresh. */
  find(
    space: AddressSpace,
    { address, layout, usage, purpose, needsExactFormat }: SurfaceRequest,
  ): Surface | undefined {
    const placement = placementOf(layout);
    const span = space.surface(address, placement.size, purpose);
    const format = this.host.hostFormat(layout.format);
    const { type, width, height, depth, layers, levels, samples, pitch } = layout;
    const { blockHeightLog2, blockDepthLog2 } = placement.levels[0]?.tiling ?? layout;
    const shape = [type, width, height, depth, layers, levels, samples.x, samples.y, placement.layerStride];
    const storage = pitch || `${blockHeightLog2}/${blockDepthLog2}`;
    const sharedKey = `${span.key} ${span.size} ${layout.format.viewClass} ${shape.join()} ${storage}`;

    const shared = this.surfaces.get(sharedKey);
    const isSuitable = !shared || (shared.image.usage & usage && (!needsExactFormat || shared.image.format === format));
    const key = isSuitable ? sharedKey : `${sharedKey} ${format}`;
    if (this.usageOf(format, layout) & usage) {
      const surface = this.surfaces.get(key) ?? this.create(key, span, layout, placement);
      if (surface) return surface;
    }
    const kind = samples === SINGLE_SAMPLE ? `${type + 1}D` : 'multisampled';
    this.host.report(`${purpose} that this Vulkan device cannot hold: ${kind} ${nameOf(layout.format)}`);
    return undefined;
  }

  /** The multisampled surface that was last drawn to at the start of a span. */
  multisampledAt({ block, offset }: Span): Surface | undefined {
    for (const owner of block.owners) {
      if (owner instanceof Surface && owner.isMultisampled && owner.span.offset === offset) return owner;
    }
    return undefined;
  }

  /** A new target takes the place of multisampled images, which cannot be written back. */
  displaceMultisampled(target: Surface): void {
    for (const owner of target.span.block.owners) {
      if (owner === target || !(owner instanceof Surface)) continue;
      if (owner.isMultisampled && owner.span.overlaps(target.span)) owner.disown();
    }
  }

  /** Only when the device is idle. */
  forget(block: MemoryBlock): void {
    for (const [key, surface] of this.surfaces) if (surface.span.block === block) this.remove(key, surface);
  }

  /** Drops the half that has gone unused for longest. Only between commands. */
  trim(): void {
    const byAge = [...this.surfaces].sort(([, a], [, b]) => a.lastUse - b.lastUse);
    const oldest = byAge.slice(0, Math.ceil(byAge.length / 2));
    writeBack(oldest.map(([, surface]) => surface).filter(({ isOwner }) => isOwner));
    this.host.recorder.finish();
    for (const [key, surface] of oldest) this.remove(key, surface);
  }

  private usageOf(format: number, { samples }: ImageLayout): number {
    const features = this.host.featuresOf(format);
    const usage = USAGES.reduce(
      (all, [feature, bit]) => (features & feature ? all | bit : all),
      Usage.Transfer as number,
    );
    if (samples === SINGLE_SAMPLE) return features ? usage : 0;
    return usage & (Usage.ColorTarget | Usage.DepthTarget) ? usage & ~Usage.Storage : 0;
  }

  private create(key: string, span: Span, layout: ImageLayout, placement: Placement): Surface | undefined {
    const size = sizeOnDevice(layout);
    if (size > MAX_SURFACE_SIZE || this.totalSize + size > HARD_TOTAL_SIZE) return undefined;
    const image = this.createImage(layout);
    if (!image) return undefined;
    const surface = new Surface(this.host, span, layout, placement, image);
    this.surfaces.set(key, surface);
    this.totalSize += size;
    return surface;
  }

  private createImage(layout: ImageLayout): SurfaceImage | undefined {
    const { type, width, height, layers } = layout;
    const format = this.host.hostFormat(layout.format);
    const [usage, samples] = [this.usageOf(format, layout), this.host.sampleCount(layout.samples)];
    let flags = layout.format.aspects === Aspect.Color ? ImageFlag.MutableFormat : 0;
    if (type === ImageType.ThreeD) flags |= ImageFlag.ArrayCompatible;
    if (type === ImageType.TwoD && width === height && layers >= CUBE_FACES && samples === 1) {
      flags |= ImageFlag.CubeCompatible;
    }
    const id = this.host.device.createImage({ ...layout, flags, format, usage, samples });
    return id ? { id, format, usage, samples } : undefined;
  }

  private remove(key: string, surface: Surface): void {
    surface.destroy();
    this.surfaces.delete(key);
    this.totalSize -= sizeOnDevice(surface.layout);
    this.generation++;
  }
}

/** An upper estimate, which counts compressed images as if they were decoded. */
function sizeOnDevice({ format, width, height, depth, layers, levels, samples }: ImageLayout): number {
  const bytesPerPixel = format.channels.length > 0 ? format.bytes : 4;
  return width * height * depth * layers * samples.x * samples.y * bytesPerPixel * (levels > 1 ? 2 : 1);
}
