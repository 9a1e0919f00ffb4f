// The state that changes without a new pipeline: viewports, scissors, and a few plain values.
import type { Context } from '../engines/engine';
import { bits, wordOf, type Registers } from '../engines/registers';
import type { DynamicState, Rectangle } from '../vulkan/recorder';
import { intersection, surfaceClipOf, type Framebuffer } from './framebuffer';
import { Method } from './methods';

/** Within what desktop Vulkan devices allow. */
const MAX_VIEWPORT_SIZE = 16384;
const DEPTH_ROUNDING = 1e-6;
const MAX_LINE_WIDTH = 64;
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

  let depths = [value(5) - (registers.isOn(Method.DepthFromZero) ? 0 : value(2)), value(5) + value(2)];
  const isWide = depths.some((depth) => Math.abs(depth - 0.5) > 0.5 + DEPTH_ROUNDING);
  if (!host.device.facts.extensions.includes('VK_EXT_depth_range_unrestricted')) {
    if (isWide) report('depth ranges outside 0 to 1, on this Vulkan device');
    depths = depths.map((depth) => clamp(depth, 0, 1));
  } else if (isWide && registers.isOn(Method.ClipControl)) {
    report('clamping depth to 0 to 1 within a wider range');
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
      MAX_LINE_WIDTH,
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
