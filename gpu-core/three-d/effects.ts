// What writing each of the 3D engine's methods affects, and what they hold at first.
import { UploadMethod } from '../engines/inline-upload';
import { METHOD_COUNT, wordOf } from '../engines/registers';
import { ReportMethod } from '../engines/semaphores';
import { ATTRIBUTE_COUNT, Method as M, TARGET_COUNT, VIEWPORT_COUNT } from './methods';

export const Affects = {
  Pipeline: 1,
  Targets: 2,
  DynamicState: 4,
  /** It does something, besides holding a value. */
  Action: 8,
  /** It may come between two instances of one draw. */
  Instance: 16,
} as const;

function series(first: number, count: number, step = 1): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
}

/** Methods whose effect Atoll lacks, when they are written at all. */
export const MISSING_ACTIONS = new Map<number, string>([
  [M.DrawTexture, 'drawing a texture without a program'],
  [M.DrawFromFeedback, 'draws whose size comes from transform feedback'],
  [M.InlineVertices, 'vertices in the pushbuffer'],
  [M.InlineIndicesOf8, '8-bit indices in the pushbuffer'],
  ...[M.DrawFirstInstance, M.DrawNextInstance, ...series(M.ShortIndexedDraws, 6)].map(
    (method) => [method, 'draws that are given in one word'] as const,
  ),
]);

/** State that Atoll draws without, when it is not zero. */
export const MISSING_STATE = new Map<number, string>([
  [M.TransformFeedbackEnable, 'transform feedback'],
  [M.AdvancedBlendEnable, 'advanced blend equations'],
  [M.RasterSamplesEnable, 'more raster samples than the target has'],
  [M.ConservativeRaster, 'conservative rasterization'],
  [M.GeometryPassthrough, 'pass-through geometry shaders'],
  [M.CoverageToColor, 'coverage to colour'],
  [M.WindowRectangles, 'window rectangles'],
  [M.LineStipple, 'stippled lines'],
  [M.PolygonStipple, 'stippled polygons'],
]);

export const BARRIERS: number[] = [
  ...[M.WaitForIdle, M.FragmentBarrier, M.TiledBarrier],
  ...[M.InvalidateShaderCaches, M.InvalidateTextures, M.InvalidateTexturesNoWait],
];

/** All that a pipeline is made from, besides programs, textures, targets and topology. */
export const PIPELINE_METHODS = [
  ...[M.EarlyTests, M.TessellationMode, M.RasterizerEnable, M.SampleShading, M.DepthFromZero, M.PatchSize],
  ...[M.FrontPolygonMode, M.BackPolygonMode, ...series(M.DepthBiasEnables, 3), M.CullEnable, M.FrontFace, M.CullFace],
  ...[M.SharedWriteMask, ...series(M.WriteMasks, TARGET_COUNT), M.SampleMask, M.SamplePositions, M.AlphaCoverage],
  ...[M.DepthTest, M.DepthWrite, M.DepthCompare, M.DepthBoundsTest, M.AlphaTest, M.AlphaReference, M.AlphaCompare],
  ...[M.BlendPerTarget, ...series(M.SharedBlend, 7), ...series(M.BlendEnables, TARGET_COUNT), ...series(M.Blends, 64)],
  ...[M.StencilTest, ...series(M.FrontStencil, 4), M.TwoSidedStencil, ...series(M.BackStencil, 4)],
  ...[M.WindowOrigin, M.SurfaceClip + 1, M.ClipDistances, M.ClipControl, M.PointSize, M.ProgramPointSize],
  ...[
    M.LastVertexProvokes,
    M.LogicOpEnable,
    M.LogicOp,
    M.FillRectangle,
    M.SmoothLines,
    M.SmoothPoints,
    M.SmoothPolygons,
    ...MISSING_STATE.keys(),
  ],
  ...[...series(M.Attributes, ATTRIBUTE_COUNT), ...series(M.PerInstance, ATTRIBUTE_COUNT)],
  ...[...series(M.VertexBuffers, ATTRIBUTE_COUNT, 4), ...series(M.VertexBuffers + 3, ATTRIBUTE_COUNT, 4)],
];

const TARGET_METHODS = [
  ...[...series(M.ColorTargets, TARGET_COUNT * 16), M.TargetSelection, M.MultisampleMode, ...series(M.SurfaceClip, 2)],
  ...[...series(M.DepthTarget, 5), ...series(M.DepthTargetSize, 3), M.DepthTargetEnable],
];

const DYNAMIC_METHODS = [
  ...[...series(M.ViewportTransforms, VIEWPORT_COUNT * 8), ...series(M.Scissors, VIEWPORT_COUNT * 4)],
  ...[M.ViewportTransformEnable, M.WindowOrigin, M.DepthFromZero, M.LineWidth, M.SmoothLineWidth, M.SmoothLines],
  ...[M.DepthBias, M.DepthBiasClamp, M.DepthBiasSlope, ...series(M.DepthBounds, 2), ...series(M.BlendConstants, 4)],
  ...[M.TwoSidedStencil, ...series(M.FrontStencilReference, 3), ...series(M.BackStencilReference, 3)],
];

const ACTIONS = [
  ...[M.MacroCode, M.MacroStart, M.Syncpoint, UploadMethod.Launch, UploadMethod.Data, ReportMethod.Execute],
  ...[M.Begin, M.End, M.VertexCount, M.IndexCount, M.InlineIndex, M.InlineIndicesOf16, M.Clear, M.Discard],
  ...[M.CountSamples, M.ResetCounter, M.Condition, M.WriteHardwareRegister, ...BARRIERS, ...MISSING_ACTIONS.keys()],
  ...[...series(M.ConstantsData, 16), ...series(M.BindConstants, 5, 8)],
];

export const EFFECTS = new Uint8Array(METHOD_COUNT);
for (const [effect, methods] of [
  [Affects.Pipeline, PIPELINE_METHODS],
  [Affects.Targets, TARGET_METHODS],
  [Affects.DynamicState, DYNAMIC_METHODS],
  [Affects.Action, ACTIONS],
  [Affects.Instance, [M.Begin, M.End, M.FirstVertex, M.VertexCount, M.FirstIndex, M.IndexCount]],
] as const) {
  for (const method of methods) EFFECTS[method] = (EFFECTS[method] ?? 0) | effect;
}

/** Where a new channel's methods are not zero. */
export const DEFAULTS: [methods: number[], value: number][] = [
  [[M.RasterizerEnable, M.ViewportTransformEnable, M.TwoSidedStencil, M.Condition, M.TargetSelection], 1],
  [[M.LineWidth, M.SmoothLineWidth, M.PointSize], wordOf(1)],
  [[M.FrontPolygonMode, M.BackPolygonMode], 0x1b02],
  [[M.FrontFace], 0x900],
  [[M.CullFace], 0x405],
  [[M.DepthCompare, M.AlphaCompare, M.FrontStencil + 3, M.BackStencil + 3], 0x207],
  [[M.FrontStencilCompareMask, M.FrontStencilWriteMask, M.BackStencilCompareMask, M.BackStencilWriteMask], 0xff],
  [[M.SampleMask], 0xffff],
  [series(M.SurfaceClip, 2), 0x40000000],
  [series(M.WriteMasks, TARGET_COUNT), 0x1111],
  [series(M.ViewportTransforms + 6, VIEWPORT_COUNT, 8), 0x6420],
  // An attribute that is constant.
  [series(M.Attributes, ATTRIBUTE_COUNT), 0x40],
];
