// From the 3D engine's state to a Vulkan pipeline.
import type { Registers } from '../engines/registers';
import { engineError } from '../fault';
import type { StageBindings } from '../renderer/bindings';
import type { Host } from '../renderer/host';
import type { GraphicsPipeline, StageRequest } from '../renderer/pipelines';
import type { Comparison, FixedState, Program } from '../shader';
import type { FixedFunctions } from '../vulkan/addon';
import { PolygonMode, Topology } from '../vulkan/constants';
import { flipHeightOf } from './dynamic-state';
import { MISSING_STATE } from './effects';
import type { Framebuffer } from './framebuffer';
import { Method } from './methods';
import { comparisonOf, outputStateOf, usesSecondSource } from './output-state';
import type { Primitive } from './primitives';
import { rasterStateOf, reportSmoothing } from './raster-state';
import { vertexLayoutOf, type VertexStream } from './vertex-input';

const COMPARISONS: Comparison[] = [
  'never',
  'less',
  'equal',
  'lessOrEqual',
  'greater',
  'notEqual',
  'greaterOrEqual',
  'always',
];
const MAX_PATCH_SIZE = 32;
const TessellationOutput = { Points: 0, Lines: 1, Clockwise: 2 } as const;

export interface DrawShape {
  stages: StageBindings[];
  framebuffer: Framebuffer;
  primitive: Primitive;
  restarts: boolean;
  clampsDepth: boolean;
}

export interface DrawPipeline extends GraphicsPipeline {
  streams: VertexStream[];
  /** The colour targets that it may change. */
  writtenOutputs: number[];
  writesDepthTarget: boolean;
}

export function buildPipeline(host: Host, registers: Registers, shape: DrawShape): DrawPipeline {
  const { stages, framebuffer, primitive } = shape;
  for (const [method, what] of MISSING_STATE) if (registers.get(method) !== 0) host.report(what);
  const programs = stages.map(({ bound }) => bound.program);
  const fragment = programs.find(({ stage }) => stage === 'fragment');
  const tessellation = tessellationOf(host, registers, programs, primitive);
  const { kinds, ...vertexInput } = vertexLayoutOf(host, registers, programs[0]?.vertexInputs ?? 0);
  const fixed: FixedFunctions = {
    ...vertexInput,
    ...rasterStateOf(host, registers, framebuffer.samples),
    ...outputStateOf(host, registers, framebuffer, fragment?.colorOutputs ?? 0),
    topology: primitive.topology,
    restarts: shape.restarts,
    patchSize: tessellation ? registers.get(Method.PatchSize) : 0,
  };

  if (shape.clampsDepth && fixed.depthCompare !== undefined && (!fragment || registers.isOn(Method.EarlyTests))) {
    host.report('clamping depth to 0 to 1 within a wider range, with early tests or without a fragment shader');
  }
  const tessellated = tessellation?.points ? 'points' : tessellation?.domain === 'isolines' ? 'lines' : 'triangles';
  const inputPrimitive = tessellation ? tessellated : primitive.input;
  reportSmoothing(host, registers, inputPrimitive, fixed.polygonMode);
  const lastBeforeRasterizer = programs.findLast(({ stage }) => stage !== 'fragment');
  const requests = stages.map((bindings, index): StageRequest => {
    const { program } = bindings.bound;
    const { stage } = program;
    const mayDrawPoints =
      inputPrimitive === 'points' || stage === 'geometry' || fixed.polygonMode === PolygonMode.Point;
    const state = {
      previous: programs[index - 1]?.outputs,
      vertexInputs: stage === 'vertex' ? kinds : undefined,
      tessellation: stage === 'tessellationEvaluation' ? tessellation : undefined,
      inputPrimitive: stage === 'geometry' ? inputPrimitive : undefined,
      rasterizer: program === lastBeforeRasterizer ? rasterizerOf(registers, program, mayDrawPoints) : undefined,
      fragment: stage === 'fragment' ? fragmentStateOf(registers, shape, fixed) : undefined,
    };
    return { bindings, state };
  });

  const fillsRectangles = registers.isOn(Method.FillRectangle, 1) && inputPrimitive === 'triangles';
  const hasGeometryShader = lastBeforeRasterizer?.stage === 'geometry';
  if (fillsRectangles && hasGeometryShader) host.report('filling rectangles after a geometry shader');
  const filled = fillsRectangles && !hasGeometryShader ? lastBeforeRasterizer?.outputs : undefined;
  return {
    ...host.pipelines.graphics(requests, fixed, filled),
    streams: vertexInput.vertexBuffers,
    writtenOutputs: fixed.colors.flatMap(({ writeMask }, output) => (writeMask ? [output] : [])),
    writesDepthTarget: fixed.writesDepth || fixed.stencil !== undefined,
  };
}

function tessellationOf(
  host: Host,
  registers: Registers,
  programs: Program[],
  primitive: Primitive,
): FixedState['tessellation'] {
  const [controls, evaluates] = ['tessellationControl', 'tessellationEvaluation'].map((wanted) =>
    programs.some(({ stage }) => stage === wanted),
  );
  const isPatches = primitive.topology === Topology.Patches;
  if (!controls && !evaluates && !isPatches) return undefined;
  if (evaluates && !controls) host.report('tessellation without a control shader');
  const patchSize = registers.get(Method.PatchSize);
  if (!controls || !evaluates || !isPatches || patchSize < 1 || patchSize > MAX_PATCH_SIZE) {
    throw engineError(`tessellation needs both of its shaders, and patches of 1 to ${MAX_PATCH_SIZE} vertices`);
  }
  const domain = (['isolines', 'triangles'] as const)[registers.bits(Method.TessellationMode, 0, 2)] ?? 'quads';
  const output = registers.bits(Method.TessellationMode, 8, 2);
  return {
    domain,
    spacing: (['equal', 'fractionalOdd'] as const)[registers.bits(Method.TessellationMode, 4, 2)] ?? 'fractionalEven',
    clockwise: output === TessellationOutput.Clockwise,
    points: output === TessellationOutput.Points || (output === TessellationOutput.Lines && domain !== 'isolines'),
  };
}

function rasterizerOf(registers: Registers, program: Program, mayDrawPoints: boolean): FixedState['rasterizer'] {
  const usesOwnSize = program.writesPointSize && registers.isOn(Method.ProgramPointSize);
  return {
    depthMinusOneToOne: !registers.isOn(Method.DepthFromZero),
    pointSize: mayDrawPoints && !usesOwnSize ? Math.max(registers.float(Method.PointSize) || 1, 1) : undefined,
    clipDistances: registers.bits(Method.ClipDistances, 0, 8),
  };
}

function fragmentStateOf(registers: Registers, shape: DrawShape, fixed: FixedFunctions): FixedState['fragment'] {
  const comparison = COMPARISONS[comparisonOf(registers.get(Method.AlphaCompare))] ?? 'always';
  return {
    colorTargets: shape.framebuffer.colors.map((target) => target?.format.kind),
    dualSource: fixed.colors.some(usesSecondSource),
    alphaTest: registers.isOn(Method.AlphaTest)
      ? { comparison, reference: registers.float(Method.AlphaReference) }
      : undefined,
    earlyTests: registers.isOn(Method.EarlyTests),
    clampsDepth: shape.clampsDepth && fixed.depthCompare !== undefined,
    flipHeight: flipHeightOf(registers),
  };
}
