// Depth, stencil and blending. Maxwell takes each of their enums both with Direct3D's values and with OpenGL's.
import type { Registers } from '../engines/registers';
import type { Host } from '../renderer/host';
import { nameOf } from '../textures/formats';
import type { ColorOutput, OutputState, StencilFace } from '../vulkan/addon';
import { BlendFactor as F, Feature } from '../vulkan/constants';
import type { Framebuffer, Target } from './framebuffer';
import { Method } from './methods';

const ALPHA = 8;
const GL_NEVER = 0x200;

/** OpenGL's values, in the order of both Direct3D's (from 1) and Vulkan's (from 0). */
const STENCIL_OPERATIONS = [0x1e00, 0, 0x1e01, 0x1e02, 0x1e03, 0x150a, 0x8507, 0x8508];
const BLEND_OPERATIONS = [0x8006, 0x800a, 0x800b, 0x8007, 0x8008];

/** With Direct3D's value, and OpenGL's. */
const FACTOR_CODES: [F, ...number[]][] = [
  [F.Zero, 1, 0x4000],
  [F.One, 2, 0x4001],
  [F.SourceColor, 3, 0x4300],
  [F.OneMinusSourceColor, 4, 0x4301],
  [F.SourceAlpha, 5, 0x4302],
  [F.OneMinusSourceAlpha, 6, 0x4303],
  [F.DestinationAlpha, 7, 0x4304],
  [F.OneMinusDestinationAlpha, 8, 0x4305],
  [F.DestinationColor, 9, 0x4306],
  [F.OneMinusDestinationColor, 10, 0x4307],
  [F.SourceAlphaSaturate, 11, 0x4308],
  [F.ConstantColor, 14, 0xc001],
  [F.OneMinusConstantColor, 15, 0xc002],
  [F.ConstantAlpha, 0xc003],
  [F.OneMinusConstantAlpha, 0xc004],
  [F.SecondColor, 16, 0xc900],
  [F.OneMinusSecondColor, 17, 0xc901],
  [F.SecondAlpha, 18, 0xc902],
  [F.OneMinusSecondAlpha, 19, 0xc903],
];
const FACTORS = new Map(FACTOR_CODES.flatMap(([factor, ...codes]) => codes.map((code) => [code, factor])));

/** A target without alpha blends as if that were one. */
const WITHOUT_ALPHA = new Map([
  [F.DestinationAlpha, F.One],
  [F.OneMinusDestinationAlpha, F.Zero],
  [F.SourceAlphaSaturate, F.Zero],
]);

export function comparisonOf(code: number): number {
  return (code >= GL_NEVER ? code : code - 1) & 7;
}

function indexOf(values: number[], code: number): number {
  return code >= 1 && code <= values.length ? code - 1 : Math.max(values.indexOf(code), 0);
}

function stencilFaceAt(registers: Registers, base: number): StencilFace {
  const operation = (field: number): number => indexOf(STENCIL_OPERATIONS, registers.get(base + field));
  return {
    fail: operation(0),
    depthFail: operation(1),
    pass: operation(2),
    compare: comparisonOf(registers.get(base + 3)),
  };
}

/** Red, green, blue and alpha, from the lowest bit. */
function writeMaskOf(registers: Registers, output: number): number {
  const method = Method.WriteMasks + (registers.isOn(Method.SharedWriteMask) ? 0 : output);
  return [0, 1, 2, 3].reduce((mask, channel) => mask | (registers.bits(method, channel * 4, 1) << channel), 0);
}

function blendOf(registers: Registers, output: number, { hasAlpha }: Target): number[] {
  const codes = registers.isOn(Method.BlendPerTarget)
    ? registers.list(Method.Blends + output * 8 + 1, 6)
    : [...registers.list(Method.SharedBlend, 5), registers.get(Method.SharedBlend + 6)];
  const factorAt = (index: number, otherwise: F): F => {
    const factor = FACTORS.get(codes[index] ?? 0) ?? otherwise;
    return hasAlpha ? factor : (WITHOUT_ALPHA.get(factor) ?? factor);
  };
  return [0, 3].flatMap((at) => [
    factorAt(at + 1, F.One),
    factorAt(at + 2, F.Zero),
    indexOf(BLEND_OPERATIONS, codes[at] ?? 0),
  ]);
}

export function usesSecondSource({ blend = [] }: ColorOutput): boolean {
  return blend.some((value) => value >= F.SecondColor);
}

function colorOutputOf(host: Host, registers: Registers, output: number, target: Target): ColorOutput {
  const { format, hasAlpha } = target;
  const wantsBlend = registers.isOn(Method.BlendEnables + output) && format.kind === 'float';
  const canBlend = Boolean(host.featuresOf(format.vulkan) & Feature.Blend);
  if (wantsBlend && !canBlend) host.report(`blending in ${nameOf(format)}, on this Vulkan device`);
  return {
    format: format.vulkan,
    writeMask: writeMaskOf(registers, output) & (hasAlpha ? ~0 : ~ALPHA),
    blend: wantsBlend && canBlend ? blendOf(registers, output, target) : undefined,
  };
}

/** @param written a bit for each output of the fragment shader */
export function outputStateOf(
  host: Host,
  registers: Registers,
  framebuffer: Framebuffer,
  written: number,
): OutputState {
  const { depth, depthView, stencilView } = framebuffer;
  const hostFormat = depth ? host.hostFormat(depth.format) : 0;
  const testsDepth = depthView !== 0 && registers.isOn(Method.DepthTest);
  const wantsBounds = depthView !== 0 && registers.isOn(Method.DepthBoundsTest);
  if (wantsBounds && !host.has('depthBounds')) host.report('the depth bounds test, on this Vulkan device');
  const front = stencilFaceAt(registers, Method.FrontStencil);
  const back = registers.isOn(Method.TwoSidedStencil) ? stencilFaceAt(registers, Method.BackStencil) : front;
  return {
    colors: framebuffer.colors.map((target, output) =>
      target && written & (1 << output)
        ? colorOutputOf(host, registers, output, target)
        : { format: target?.format.vulkan ?? 0, writeMask: 0 },
    ),
    // OpenGL's values, whose low bits are Vulkan's.
    logicOp: registers.isOn(Method.LogicOpEnable) ? registers.bits(Method.LogicOp, 0, 4) : undefined,
    depthFormat: depthView ? hostFormat : 0,
    stencilFormat: stencilView ? hostFormat : 0,
    depthCompare: testsDepth ? comparisonOf(registers.get(Method.DepthCompare)) : undefined,
    writesDepth: testsDepth && registers.isOn(Method.DepthWrite),
    testsDepthBounds: wantsBounds && host.has('depthBounds'),
    stencil: stencilView && registers.isOn(Method.StencilTest) ? { front, back } : undefined,
  };
}
