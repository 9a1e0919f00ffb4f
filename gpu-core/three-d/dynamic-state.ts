// The state that changes without a new pipeline: viewports, scissors, and a few plain values.
import type { Context } from '../engines/engine';
import { bits, wordOf, type Registers } from '../engines/registers';
import type { DynamicState, Rectangle } from '../vulkan/recorder';
import { MAX_VIEWPORT_SIZE } from '../vulkan/requirements';
import { intersection, surfaceClipOf, type Framebuffer } from './framebuffer';
import { Method, VIEWPORT_COUNT } from './methods';

const DEPTH_ROUNDING = 1e-6;
const IDENTITY_SWIZZLE = 0x6420;
const NEGATED_Y = 0x10;

function clamp(value: number, least: number, most: number): number {
  return value >= least ? Math.min(value, most) : least;
}

/** The height from which y is subtracted, if the window's origin is its lower left. */
export function flipHeightOf(registers: Registers): number | undefined {
  return registers.isOn(Method.WindowOrigin) ? surfaceClipOf(registers).height : undefined;
}

export function drawableArea(registers: Registers, { width, height }: Framebuffer): Rectangle {
  return intersection({ x: 0, y: 0, width, height }, surfaceClipOf(registers));
}

export function scissorOf(registers: Registers, index: number, framebuffer: Framebuffer): Rectangle {
  const [isEnabled, across = 0, down = 0] = registers.list(Method.Scissors + index * 4, 3);
  const area = drawableArea(registers, framebuffer);
  if (!isEnabled) return area;
  const [x, top, bottom] = [bits(across, 0, 16), bits(down, 0, 16), bits(down, 16, 16)];
  const flipHeight = flipHeightOf(registers);
  const y = flipHeight === undefined ? top : flipHeight - bottom;
  return intersection(area, { x, y, width: bits(across, 16, 16) - x, height: bottom - top });
}

function depthRangeOf(registers: Registers, viewport: number): number[] {
  const base = Method.ViewportTransforms + viewport * 8;
  const [scale, offset] = [registers.float(base + 2), registers.float(base + 5)];
  return [offset - (registers.isOn(Method.DepthFromZero) ? 0 : scale), offset + scale];
}

function isBeyondUnit(depth: number): boolean {
  return Math.abs(depth - 0.5) > 0.5 + DEPTH_ROUNDING;
}

/** Vulkan can clamp depth only to the viewport's own range, so the fragment shader has to see to this. */
export function clampsWideDepth(registers: Registers): boolean {
  if (!registers.isOn(Method.ClipControl)) return false;
  for (let index = 0; index < VIEWPORT_COUNT; index++)
    if (depthRangeOf(registers, index).some(isBeyondUnit)) return true;
  return false;
}

function viewportOf({ host, report }: Context, registers: Registers, index: number): number[] {
  const base = Method.ViewportTransforms + index * 8;
  const value = (field: number): number => registers.float(base + field);
  const swizzle = registers.bits(base + 6, 0, 15);
  if (!registers.isOn(Method.ViewportTransformEnable)) report('drawing without the viewport transform');
  if ((swizzle & ~NEGATED_Y) !== IDENTITY_SWIZZLE || value(0) < 0) report('viewports that swizzle, or flip x');

  const flipHeight = flipHeightOf(registers);
  const isFlipped = Boolean(swizzle & NEGATED_Y) !== (flipHeight !== undefined);
  const most = MAX_VIEWPORT_SIZE / 2;
  const halfWidth = clamp(Math.abs(value(0)), 0, most) || 0.5;
  const halfHeight = (clamp(value(1), -most, most) || 0.5) * (isFlipped ? -1 : 1);
  const centerX = clamp(value(3), -MAX_VIEWPORT_SIZE, MAX_VIEWPORT_SIZE);
  const centerY = clamp(
    flipHeight === undefined ? value(4) : flipHeight - value(4),
    -MAX_VIEWPORT_SIZE,
    MAX_VIEWPORT_SIZE,
  );

  let depths = depthRangeOf(registers, index);
  if (!host.has('VK_EXT_depth_range_unrestricted')) {
    if (depths.some(isBeyondUnit)) report('depth ranges outside 0 to 1, on this Vulkan device');
    depths = depths.map((depth) => clamp(depth, 0, 1));
  }
  return [centerX - halfWidth, centerY - halfHeight, halfWidth * 2, halfHeight * 2, ...depths].map(wordOf);
}

export function dynamicStateOf(
  context: Context,
  registers: Registers,
  framebuffer: Framebuffer,
  viewportCount: number,
): DynamicState {
  const viewports: number[] = [];
  for (let index = 0; index < viewportCount; index++) {
    const { x, y, width, height } = scissorOf(registers, index, framebuffer);
    viewports.push(...viewportOf(context, registers, index), x, y, width, height);
  }
  const floats = [
    clamp(
      registers.float(registers.isOn(Method.SmoothLines) ? Method.SmoothLineWidth : Method.LineWidth),
      1,
      context.host.device.facts.maxLineWidth,
    ),
    // The hardware counts in half of Vulkan's units.
    registers.float(Method.DepthBias) / 2,
    registers.float(Method.DepthBiasClamp),
    registers.float(Method.DepthBiasSlope),
    ...[0, 1].map((index) => clamp(registers.float(Method.DepthBounds + index), 0, 1)),
  ];
  const front = [Method.FrontStencilReference, Method.FrontStencilCompareMask, Method.FrontStencilWriteMask];
  const back = [Method.BackStencilReference, Method.BackStencilCompareMask, Method.BackStencilWriteMask];
  const stencil = [...front, ...(registers.isOn(Method.TwoSidedStencil) ? back : front)];
  return {
    viewports,
    rasterValues: [
      ...floats.map(wordOf),
      ...registers.list(Method.BlendConstants, 4),
      ...stencil.map((method) => registers.get(method)),
    ],
  };
}
