// A Vulkan image that stands for some guest memory.
import { hash } from '../memory/addon';
import { Watch, type DeviceCopy, type Span } from '../memory/block';
import { ABSENT_BYTE, tile, untile, wholeOf } from '../memory/block-linear';
import type { Host } from '../renderer/host';
import type { ViewDescription } from '../vulkan/addon';
import { Aspect, Swizzle, Usage, VIEW_TYPES } from '../vulkan/constants';
import type { Format } from './formats';
import { SINGLE_SAMPLE, type ImageLayout, type Level, type Placement } from './layout';
import { planesOf, type Plane } from './planes';

export const IDENTITY = [Swizzle.Identity, Swizzle.Identity, Swizzle.Identity, Swizzle.Identity];

export interface SurfaceImage {
  id: number;
  format: number;
  usage: number;
  samples: number;
}

interface Part extends Level {
  level: number;
  layer: number;
}

export class Surface implements DeviceCopy {
  /** Depth and multisampled images are in layouts of the console's own, which a program cannot read by itself. */
  readonly isOpaque: boolean;
  lastUse = 0;
  private readonly watch: Watch;
  private readonly planes: Plane[] | undefined;
  private readonly views = new Map<string, number>();
  /** Of the memory, when it and the image last agreed. */
  private memoryHash: number | undefined;

  constructor(
    private readonly host: Host,
    readonly span: Span,
    readonly layout: ImageLayout,
    private readonly placement: Placement,
    readonly image: SurfaceImage,
  ) {
    this.isOpaque = layout.format.aspects !== Aspect.Color || this.isMultisampled;
    this.watch = new Watch(span);
    this.planes = planesOf(layout.format, image.format);
    host.recorder.initializeImage(image.id, layout.format.aspects);
  }

  get isMultisampled(): boolean {
    return this.layout.samples !== SINGLE_SAMPLE;
  }

  /** Whether the image is newer than memory. */
  get isOwner(): boolean {
    return this.span.block.owners.has(this);
  }

  view(description: ViewDescription): number {
    const key = JSON.stringify(description);
    const view = this.views.get(key) ?? this.host.device.createImageView({ ...description, image: this.image.id });
    this.views.set(key, view);
    return view;
  }

  targetView(format: Format): number {
    const { layers, depth } = this.layout;
    return this.view({
      type: VIEW_TYPES['2dArray'],
      format: this.host.hostFormat(format),
      usage: format.aspects === Aspect.Color ? Usage.ColorTarget : Usage.DepthTarget,
      aspects: format.aspects,
      swizzle: IDENTITY,
      firstLevel: 0,
      levels: 1,
      layers: layers * depth,
    });
  }

  /** Brings the image up to date. Comes before each use. */
  refresh(): void {
    this.lastUse = this.host.submissionCount;
    this.span.settle(this);
    if (!this.watch.takeChange() && this.memoryHash !== undefined) return;
    const memoryHash = hash(this.span.bytes);
    if (memoryHash === this.memoryHash) return;
    this.memoryHash = memoryHash;
    this.disown();
    if (this.isMultisampled) this.blank();
    else for (const part of this.parts()) this.upload(part);
  }

  /** Comes after each command that writes the image. */
  claim(): void {
    this.span.block.owners.add(this);
  }

  /** Gives up what was drawn, without writing it back. */
  disown(): void {
    this.span.block.owners.delete(this);
  }

  startWriteBack(): () => void {
    // An opaque image outlives its submission, and the guest may have put something else in its place.
    if (this.isOpaque && hash(this.span.bytes) !== this.memoryHash) {
      this.memoryHash = undefined;
      return () => undefined;
    }
    if (this.isMultisampled) return () => this.host.report('reading a multisampled image as plain memory');
    const downloads = this.parts().map((part) => this.download(part));
    return () => {
      this.host.recorder.finish();
      for (const store of downloads) store();
      this.span.block.noteWrite(this.span.offset, this.span.size);
      this.memoryHash = hash(this.span.bytes);
      this.watch.takeChange();
    };
  }

  destroy(): void {
    this.disown();
    for (const id of [...this.views.values(), this.image.id]) this.host.device.destroy(id);
  }

  private parts(): Part[] {
    const { levels, layerStride } = this.placement;
    return Array.from({ length: this.layout.layers }).flatMap((_, layer) =>
      levels.map((at, level) => ({ ...at, level, layer, offset: layer * layerStride + at.offset })),
    );
  }

  private upload(part: Part): void {
    const { stream, recorder } = this.host;
    if (!this.planes) {
      const staging = stream.allocate(texelSize(part));
      this.moveTexels(part, staging.bytes, 'read');
      return recorder.copy('toImage', this.image.id, { ...part, aspect: this.layout.format.aspects }, staging);
    }
    const texels = new Uint8Array(texelSize(part));
    this.moveTexels(part, texels, 'read');
    for (const plane of this.planes) {
      const staging = stream.allocate(pixelCount(part) * plane.bytesPerPixel);
      plane.fromGuest(texels, staging.bytes, part);
      recorder.copy('toImage', this.image.id, { ...part, aspect: plane.aspect }, staging);
    }
  }

  /** Returns what stores the part in memory, once the device is done. */
  private download(part: Part): () => void {
    const fetch = (aspect: number, size: number): Uint8Array => {
      const staging = this.host.stream.allocate(size);
      this.host.recorder.copy('fromImage', this.image.id, { ...part, aspect }, staging);
      return staging.bytes;
    };
    const planes = this.planes?.map((plane) => ({
      plane,
      bytes: fetch(plane.aspect, pixelCount(part) * plane.bytesPerPixel),
    }));
    const texels = planes ? new Uint8Array(texelSize(part)) : fetch(this.layout.format.aspects, texelSize(part));
    return () => {
      for (const { plane, bytes } of planes ?? []) plane.toGuest(bytes, texels);
      this.moveTexels(part, texels, 'write');
    };
  }

  /** What lies past the end of the mapped memory is not written. */
  private moveTexels({ offset, tiling }: Part, rows: Uint8Array, access: 'read' | 'write'): void {
    const memory = this.span.bytes.subarray(offset);
    const { pitch } = this.layout;
    if (pitch === 0) return (access === 'read' ? untile : tile)(memory, tiling, wholeOf(tiling), rows);
    if (access === 'read' && this.span.size < this.placement.size) rows.fill(ABSENT_BYTE);
    for (let y = 0; y < tiling.height; y++) {
      const row = memory.subarray(y * pitch, y * pitch + tiling.width);
      if (access === 'read') rows.set(row, y * tiling.width);
      else row.set(rows.subarray(y * tiling.width, y * tiling.width + row.length));
    }
  }

  /** Vulkan cannot copy to a multisampled image. Zeros at least keep runs repeatable. */
  private blank(): void {
    const { format, width, height, layers } = this.layout;
    const viewFor = (aspect: number): number => (format.aspects & aspect ? this.targetView(format) : 0);
    const colorViews = format.aspects === Aspect.Color ? [viewFor(Aspect.Color)] : [];
    const views = { colorViews, depthView: viewFor(Aspect.Depth), stencilView: viewFor(Aspect.Stencil) };
    this.host.recorder.beginPass({ width, height, layers, ...views });
    for (let layer = 0; layer < layers; layer++) {
      this.host.recorder.clear(format.aspects, 0, [0, 0, 0, 0], { x: 0, y: 0, width, height }, layer);
    }
  }
}

function texelSize({ tiling }: Level): number {
  return tiling.width * tiling.height * tiling.depth;
}

function pixelCount({ width, height, depth }: Level): number {
  return width * height * depth;
}
