// The 2D engine: copies, scales, converts and resolves rectangles of pixels.
import { hex } from '../fault';
import { readRegion, tilingOf, writeRegion, type Region } from '../memory/transfer';
import { colorTargetFormat } from '../textures/format-codes';
import { nameOf } from '../textures/formats';
import { SINGLE_SAMPLE, type ImageLayout } from '../textures/layout';
import type { Surface } from '../textures/surface';
import { Feature, Filter, ImageType, Usage } from '../vulkan/constants';
import type { Rectangle } from '../vulkan/recorder';
import type { Context, Engine } from './engine';
import { Registers } from './registers';

const Method = {
  Destination: 0x80,
  Source: 0x8c,
  ClipEnable: 0xa4,
  Operation: 0xab,
  SolidPoints: 0x180,
  PixelsFromCpuData: 0x218,
  SampleMode: 0x223,
  DestinationRectangle: 0x22c,
  StepX: 0x230,
  StepY: 0x232,
  SourceX: 0x234,
  SourceY: 0x236,
  Blit: 0x237,
} as const;

/** Within the methods of a surface. */
const Side = { Format: 0, IsPitch: 1, BlockSize: 2, Depth: 3, Layer: 4, Pitch: 5, Width: 6, Height: 7, Address: 8 };
const PLAIN_COPY = 3;
const MAX_SIDE = 1 << 16;

interface Image {
  address: number;
  layout: ImageLayout;
  layer: number;
}

export class TwoDEngine implements Engine {
  private readonly registers = new Registers();

  constructor(private readonly context: Context) {}

  write(method: number, value: number): void {
    this.registers.words[method] = value;
    if (method === Method.Blit) this.blit();
    else if (method === Method.SolidPoints) this.context.report("the 2D engine's solid shapes");
    else if (method === Method.PixelsFromCpuData) this.context.report("the 2D engine's pixels from the pushbuffer");
  }

  private blit(): void {
    const { registers } = this;
    const { report, space, openedHost } = this.context;
    if (registers.get(Method.Operation) !== PLAIN_COPY) report('2D blits that blend or mask');
    if (registers.isOn(Method.ClipEnable)) report("the 2D engine's clip rectangle");
    const [source, destination] = [this.imageAt(Method.Source), this.imageAt(Method.Destination)];
    if (!source || !destination) return;
    const [x = 0, y = 0, width = 0, height = 0] = registers.list(Method.DestinationRectangle, 4);
    const to = clipped({ x, y, width, height }, destination.layout);
    const [left, right] = this.sourceEdges(Method.SourceX, Method.StepX, to.width, source.layout.width);
    const [top, bottom] = this.sourceEdges(Method.SourceY, Method.StepY, to.height, source.layout.height);
    const from = { x: left, y: top, width: right - left, height: bottom - top };
    if (to.width <= 0 || to.height <= 0 || from.width === 0 || from.height === 0) return;

    const multisampled = openedHost?.surfaces.multisampledAt(space.exactly(source.address, 1, "a blit's source"));
    if (multisampled) return this.resolve(multisampled, from, destination, to);
    const { format } = source.layout;
    if (format !== destination.layout.format || from.width !== to.width || from.height !== to.height) {
      return this.stretch(source, from, destination, to);
    }
    // Drivers also move compressed and depth data this way, so it must be bit for bit.
    const extent = { width: to.width * format.bytes, height: to.height };
    writeRegion(space, regionOf(destination, to), extent, readRegion(space, regionOf(source, from), extent));
  }

  private imageAt(base: number): Image | undefined {
    const get = (field: number): number => this.registers.get(base + field);
    const format = colorTargetFormat(get(Side.Format))?.format;
    if (!format) {
      this.context.report(`2D blits in format ${hex(get(Side.Format))}`);
      return undefined;
    }
    const [width, height] = [Math.min(get(Side.Width), MAX_SIDE), Math.min(get(Side.Height), MAX_SIDE)];
    const isPitch = get(Side.IsPitch) === 1;
    const { depth, blockHeightLog2, blockDepthLog2 } = tilingOf(get(Side.BlockSize), width, height, get(Side.Depth));
    const layout: ImageLayout = {
      format,
      type: ImageType.TwoD,
      width,
      height,
      depth: !isPitch && blockDepthLog2 > 0 ? depth : 1,
      layers: 1,
      levels: 1,
      samples: SINGLE_SAMPLE,
      pitch: isPitch ? get(Side.Pitch) : 0,
      blockHeightLog2,
      blockDepthLog2,
    };
    const layer = isPitch || base === Method.Source ? 0 : get(Side.Layer);
    return { address: this.registers.address(base + Side.Address), layout, layer };
  }

  /** The engine is given the position of its first sample and the step to the next, both in 32.32 fixed point. */
  private sourceEdges(position: number, step: number, count: number, size: number): [number, number] {
    const fixed = (method: number): number => this.registers.signed(method + 1) + this.registers.get(method) / 2 ** 32;
    const isFromCorner = this.registers.isOn(Method.SampleMode);
    const start = fixed(position) + (isFromCorner ? 0 : 0.5) - fixed(step) / 2;
    const edge = (at: number): number => Math.max(0, Math.min(Math.round(at), size));
    return [edge(start), edge(start + fixed(step) * count)];
  }

  private surfaceOf({ address, layout, layer }: Image): Surface | undefined {
    const { host, space, report } = this.context;
    if (layer > 0 || layout.depth > 1) {
      report('2D blits that scale or convert a slice of a 3D image');
      return undefined;
    }
    return host.surfaces.find(space, {
      address,
      layout,
      usage: Usage.Transfer,
      purpose: 'a blit',
      needsExactFormat: true,
    });
  }

  private stretch(source: Image, from: Rectangle, destination: Image, to: Rectangle): void {
    const { host, report } = this.context;
    const [input, output] = [source.layout.format, destination.layout.format];
    const [inputFeatures, outputFeatures] = [host.featuresOf(input.vulkan), host.featuresOf(output.vulkan)];
    if (
      input.kind !== output.kind ||
      !(inputFeatures & Feature.BlitSource) ||
      !(outputFeatures & Feature.BlitDestination)
    ) {
      return report(`2D blits from ${nameOf(input)} to ${nameOf(output)}`);
    }
    host.makeRoom();
    const [read, written] = [this.surfaceOf(source), this.surfaceOf(destination)];
    if (!read || !written) return;
    read.refresh();
    written.refresh();
    const isFiltered = this.registers.isOn(Method.SampleMode, 4) && inputFeatures & Feature.LinearFilter;
    host.recorder.blit(read.image.id, from, written.image.id, to, isFiltered ? Filter.Linear : Filter.Nearest);
    written.claim();
  }

  /** The engine sees a multisampled image as a larger plain one, which it scales down. */
  private resolve(source: Surface, from: Rectangle, destination: Image, to: Rectangle): void {
    const { samples, format } = source.layout;
    const inside = clipped(
      { ...to, x: Math.floor(from.x / samples.x), y: Math.floor(from.y / samples.y) },
      source.layout,
    );
    const isPlain = from.width === to.width * samples.x && from.height === to.height * samples.y;
    if (!isPlain || format.layout !== destination.layout.format.layout) {
      return this.context.report('2D blits from multisampled images, other than colour resolves');
    }
    source.refresh();
    const written = this.surfaceOf({ ...destination, layout: { ...destination.layout, format } });
    if (!written || inside.width <= 0 || inside.height <= 0) return;
    written.refresh();
    this.context.host.recorder.resolve(source.image.id, inside, written.image.id, { ...inside, x: to.x, y: to.y });
    written.claim();
  }
}

function clipped({ x, y, width, height }: Rectangle, size: ImageLayout): Rectangle {
  return { x, y, width: Math.min(width, size.width - x), height: Math.min(height, size.height - y) };
}

function regionOf({ address, layout, layer }: Image, { x, y }: Rectangle): Region {
  const { pitch, format } = layout;
  if (pitch) return { address: address + y * pitch + x * format.bytes, pitch };
  return { address, tiling: { ...layout, width: layout.width * format.bytes }, x: x * format.bytes, y, z: layer };
}
