// The render targets that the 3D engine's state names.
import type { Context } from '../engines/engine';
import { bits, type Registers } from '../engines/registers';
import { hex } from '../fault';
import type { SampleGrid } from '../shader';
import { colorTargetFormat, depthTargetFormat } from '../textures/format-codes';
import type { Format } from '../textures/formats';
import { sampleGridOf, SINGLE_SAMPLE, type ImageLayout } from '../textures/layout';
import type { Surface } from '../textures/surface';
import { Aspect, ImageType, Usage } from '../vulkan/constants';
import type { Attachments, Rectangle } from '../vulkan/recorder';
import { Method, TARGET_COUNT } from './methods';

/** The least that every Vulkan device allows. */
const MAX_SIZE_WITHOUT_TARGETS = 4096;

export interface Target {
  surface: Surface;
  format: Format;
  hasAlpha: boolean;
}

export interface Framebuffer extends Attachments {
  /** By the fragment shader's output. */
  colors: (Target | undefined)[];
  depth: Target | undefined;
  surfaces: Surface[];
  samples: number;
  /** Tells apart framebuffers that need different pipelines. */
  formatsKey: string;
}

/** A target's methods, which are in another order for depth than for colour. */
interface TargetWords {
  address: number;
  width: number;
  height: number;
  tiling: number;
  layers: number;
  layerStride: number;
  firstLayer: number;
}

export function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return right > x && bottom > y ? { x, y, width: right - x, height: bottom - y } : { x: 0, y: 0, width: 0, height: 0 };
}

export function surfaceClipOf(registers: Registers): Rectangle {
  const [across = 0, down = 0] = registers.list(Method.SurfaceClip, 2);
  return { x: bits(across, 0, 16), y: bits(down, 0, 16), width: bits(across, 16, 16), height: bits(down, 16, 16) };
}

export function findFramebuffer(context: Context, registers: Registers): Framebuffer {
  const grid = sampleGridOf(registers.get(Method.MultisampleMode));
  const count = Math.min(registers.bits(Method.TargetSelection, 0, 4), TARGET_COUNT);
  const selected = Array.from({ length: count }, (_, output) =>
    findColorTarget(context, registers, registers.bits(Method.TargetSelection, 4 + output * 3, 3), grid),
  );
  // Vulkan leaves two outputs into one image undefined, and lavapipe then frees what it still uses.
  const colors = selected.map((target, output) => {
    if (!target || selected.findIndex((other) => other?.surface === target.surface) === output) return target;
    context.report('several outputs into one colour target');
    return undefined;
  });
  const depth = registers.isOn(Method.DepthTargetEnable) ? findDepthTarget(context, registers, grid) : undefined;
  const surfaces = [...colors, depth].flatMap((target) => target?.surface ?? []);
  const least = (measure: (layout: ImageLayout) => number, otherwise: number): number =>
    surfaces.length > 0 ? Math.min(...surfaces.map(({ layout }) => measure(layout))) : otherwise;
  const clip = surfaceClipOf(registers);
  const bounded = (size: number): number => Math.max(1, Math.min(size, MAX_SIZE_WITHOUT_TARGETS));
  const depthView = (aspect: number): number =>
    depth && depth.format.aspects & aspect ? depth.surface.targetView(depth.format) : 0;
  const samples = context.host.sampleCount(grid);
  const formats = [...colors, depth].map((target) => target && `${target.format.vulkan}${target.hasAlpha}`);
  return {
    colors,
    depth,
    surfaces,
    samples,
    width: least(({ width }) => width, bounded(clip.x + clip.width)),
    height: least(({ height }) => height, bounded(clip.y + clip.height)),
    layers: least(
      ({ layers, depth: slices }) => Math.min(layers * slices, context.host.device.facts.maxFramebufferLayers),
      1,
    ),
    colorViews: colors.map((target) => target?.surface.targetView(target.format) ?? 0),
    depthView: depthView(Aspect.Depth),
    stencilView: depthView(Aspect.Stencil),
    formatsKey: [samples, ...formats].join(),
  };
}

function findColorTarget(context: Context, registers: Registers, index: number, grid: SampleGrid): Target | undefined {
  const base = Method.ColorTargets + index * 16;
  const [width = 0, height = 0, code = 0, tiling = 0, layers = 0, layerStride = 0, firstLayer = 0] = registers.list(
    base + 2,
    7,
  );
  const described = colorTargetFormat(code);
  if (code !== 0 && !described) context.report(`colour target format ${hex(code)}`);
  const words = { address: registers.address(base), width, height, tiling, layers, layerStride, firstLayer };
  const surface = described && findSurface(context, described.format, words, grid);
  return surface && { surface, ...described };
}

function findDepthTarget(context: Context, registers: Registers, grid: SampleGrid): Target | undefined {
  const [code = 0, tiling = 0, layerStride = 0] = registers.list(Method.DepthTarget + 2, 3);
  const [width = 0, height = 0, layers = 0] = registers.list(Method.DepthTargetSize, 3);
  const format = depthTargetFormat(code);
  if (!format) context.report(`depth target format ${hex(code)}`);
  const address = registers.address(Method.DepthTarget);
  const words = { address, width, height, tiling: bits(tiling, 0, 12), layers, layerStride, firstLayer: 0 };
  const surface = format && findSurface(context, format, words, grid);
  return surface && { surface, format, hasAlpha: false };
}

function findSurface(
  { host, space }: Context,
  format: Format,
  words: TargetWords,
  samples: SampleGrid,
): Surface | undefined {
  const isPitch = bits(words.tiling, 12, 1) === 1;
  const isVolume = bits(words.tiling, 16, 1) === 1 && !isPitch && samples === SINGLE_SAMPLE;
  const count = isPitch ? 1 : Math.max(bits(words.layers, 0, 16), 1);
  const layerStride = words.layerStride * 4;
  if (isVolume && words.firstLayer > 0) host.report('drawing to a 3D image from a slice other than its first');
  const layout: ImageLayout = {
    format,
    type: isVolume ? ImageType.ThreeD : ImageType.TwoD,
    width: Math.floor(words.width / (isPitch ? format.bytes : 1) / samples.x),
    height: Math.floor(words.height / samples.y),
    depth: isVolume ? count : 1,
    layers: isVolume ? 1 : Math.max(count - words.firstLayer, 1),
    levels: 1,
    samples,
    pitch: isPitch ? words.width : 0,
    blockHeightLog2: bits(words.tiling, 4, 3),
    blockDepthLog2: bits(words.tiling, 8, 3),
    layerStride,
  };
  const address = words.address + (isVolume ? 0 : words.firstLayer * layerStride);
  if (layout.width === 0 || layout.height === 0 || address === 0) return undefined;
  const usage = format.aspects === Aspect.Color ? Usage.ColorTarget : Usage.DepthTarget;
  const surface = host.surfaces.find(space, { address, layout, usage, purpose: 'a render target' });
  if (surface) host.surfaces.displaceMultisampled(surface);
  return surface;
}
