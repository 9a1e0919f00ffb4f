import type { Registers } from '../engines/registers';
import type { Host } from '../renderer/host';
import type { RasterState } from '../vulkan/addon';
import { CullMode, FrontFace, PolygonMode } from '../vulkan/constants';
import { Method } from './methods';
import type { Primitive } from './primitives';

const CULL_MODES: Record<number, number> = { 0x404: CullMode.Front, 0x405: CullMode.Back, 0x408: CullMode.Both };
/** By the low bits of OpenGL's values, which are also the order of the depth bias enables. */
const POLYGON_MODES: number[] = [PolygonMode.Point, PolygonMode.Line, PolygonMode.Fill];
const STANDARD_POSITIONS = 0xeaa26e26;
const GL_CLOCKWISE = 0x900;
/** The values of the geometry clip field that clip to the near and far planes. */
const CLIPS_DEPTH = [3, 5];

export function rasterStateOf(host: Host, registers: Registers, samples: number): RasterState {
  const culled = CULL_MODES[registers.get(Method.CullFace)] ?? CullMode.Back;
  const cullMode = registers.isOn(Method.CullEnable) ? culled : CullMode.None;
  const [front, back] = [registers.bits(Method.FrontPolygonMode, 0, 2), registers.bits(Method.BackPolygonMode, 0, 2)];
  if (front !== back && cullMode === CullMode.None) host.report('polygon modes that differ between front and back');
  const mode = cullMode === CullMode.Front ? back : front;
  const isClockwise = (registers.get(Method.FrontFace) === GL_CLOCKWISE) !== registers.isOn(Method.WindowOrigin, 4);
  const wantsLast = registers.isOn(Method.LastVertexProvokes);
  const canUseLast = host.has('provokingVertexLast');
  if (wantsLast && !canUseLast) host.report('flat shading by the last vertex, without VK_EXT_provoking_vertex');
  const positions = registers.get(Method.SamplePositions) || STANDARD_POSITIONS;
  if (samples > 1 && positions !== STANDARD_POSITIONS) host.report('sample positions other than the standard four');
  const wantsAlphaToOne = samples > 1 && registers.isOn(Method.AlphaCoverage, 4);
  if (wantsAlphaToOne && !host.has('alphaToOne')) host.report('alpha to one, on this Vulkan device');
  return {
    discards: !registers.isOn(Method.RasterizerEnable),
    clampsDepth:
      registers.isOn(Method.ClipControl, 3) && !CLIPS_DEPTH.includes(registers.bits(Method.ClipControl, 11, 3)),
    polygonMode: POLYGON_MODES[mode] ?? PolygonMode.Fill,
    cullMode,
    frontFace: isClockwise ? FrontFace.Clockwise : FrontFace.CounterClockwise,
    biasesDepth: registers.isOn(Method.DepthBiasEnables + Math.min(mode, 2)),
    lastVertexProvokes: wantsLast && canUseLast,
    samples,
    sampleMask: samples > 1 ? registers.get(Method.SampleMask) : 1,
    shadesSamples: samples > 1 && registers.isOn(Method.SampleShading, 4),
    alphaToCoverage: samples > 1 && registers.isOn(Method.AlphaCoverage),
    alphaToOne: wantsAlphaToOne && host.has('alphaToOne'),
  };
}

/** Vulkan has only smooth lines, and lavapipe draws those wrongly. */
export function reportSmoothing(
  host: Host,
  registers: Registers,
  input: Primitive['input'],
  polygonMode: number,
): void {
  const mode = input === 'points' ? PolygonMode.Point : input.startsWith('lines') ? PolygonMode.Line : polygonMode;
  const method = [Method.SmoothPoints, Method.SmoothLines, Method.SmoothPolygons][POLYGON_MODES.indexOf(mode)];
  if (method && registers.isOn(method)) host.report('smooth edges of points, lines and polygons');
}
