// Turns the 3D engine's draws and clears into Vulkan's, and remembers what it worked out until the state changes.
import type { Context } from '../engines/engine';
import { bits, type Registers } from '../engines/registers';
import { engineError } from '../fault';
import { hash } from '../memory/addon';
import { Bindings, type ConstantBank } from '../renderer/bindings';
import type { Host } from '../renderer/host';
import type { Stage } from '../shader';
import type { DynamicState } from '../vulkan/recorder';
import { clearsOf, keepingBits } from './clear';
import type { Draw } from './draw-collector';
import { clampsWideDepth, drawableArea, dynamicStateOf, scissorOf } from './dynamic-state';
import { Affects, PIPELINE_METHODS } from './effects';
import { findFramebuffer, type Framebuffer } from './framebuffer';
import { indexDataOf } from './indices';
import { Method } from './methods';
import { buildPipeline, type DrawPipeline, type DrawShape } from './pipeline-state';
import { primitiveOf } from './primitives';
import type { Queries } from './queries';
import { vertexBufferOf } from './vertex-input';

/** The engine's programs from its second on. The first is an optional first half of the vertex shader. */
const STAGES: Stage[] = ['vertex', 'tessellationControl', 'tessellationEvaluation', 'geometry', 'fragment'];
const MAX_REMEMBERED_PIPELINES = 4096;
const CLEAR_USES_SCISSOR = 8;

export class Painter {
  /** What has been affected since it was last worked out. */
  changes = ~0;
  private readonly banks = STAGES.map((): (ConstantBank | undefined)[] => []);
  private readonly pipelines = new Map<string, DrawPipeline>();
  private readonly pipelineWords = new Uint32Array(PIPELINE_METHODS.length);
  private stateHash = 0;
  private clampsDepth = false;
  private framebuffer: Framebuffer | undefined;
  private dynamicState: { value: DynamicState; viewportCount: number } | undefined;
  /** What the remembered things came from. */
  private readonly seen = { host: undefined as Host | undefined, targets: 0, pipelines: 0 };

  constructor(
    private readonly context: Context,
    private readonly registers: Registers,
    private readonly queries: Queries,
  ) {}

  bindConstants(stage: number, index: number, bank: ConstantBank | undefined): void {
    const banks = this.banks[stage];
    if (banks) banks[index] = bank;
  }

  draw(draw: Draw): void {
    if (!this.queries.allowsDrawing) return;
    const { context, registers } = this;
    const { host } = context;
    const { recorder } = host;

    // Gathering may copy to and from the device, so nothing is recorded for the draw until all of it is there.
    const framebuffer = this.prepare();
    const primitive = primitiveOf(draw.primitive, registers.get(Method.PatchSize));
    const indices = indexDataOf(context, registers, draw, primitive);
    if (indices?.range.size === 0) return;
    const bindings = this.bindPrograms();
    if (this.changes & (Affects.DynamicState | Affects.Pipeline)) this.clampsDepth = clampsWideDepth(registers);
    const { clampsDepth } = this;
    const shape = {
      stages: bindings.stages,
      framebuffer,
      primitive,
      restarts: indices?.restarts ?? false,
      clampsDepth,
    };
    const pipeline = this.pipelineFor(shape, bindings.key);
    const last = {
      vertex: indices?.lastVertex ?? draw.first + draw.count - 1,
      instance: draw.firstInstance + draw.instances - 1,
    };
    const vertexBuffers = pipeline.streams.map((stream) => vertexBufferOf(context, registers, stream, last));

    if (bindings.sampled.some((surface) => framebuffer.surfaces.includes(surface))) recorder.endPass();
    this.enter(framebuffer);
    recorder.bindGraphics(pipeline, bindings.descriptors, this.dynamicStateFor(framebuffer, pipeline.viewportCount));
    vertexBuffers.forEach((range, binding) => recorder.bindVertexBuffer(binding, range));
    if (indices)
      recorder.drawIndexed(indices.range, indices.indexSize, draw.instances, indices.base, draw.firstInstance);
    else recorder.draw(draw.count, draw.instances, draw.first, draw.firstInstance);

    bindings.commit();
    for (const output of pipeline.writtenOutputs) framebuffer.colors[output]?.surface.claim();
    if (pipeline.writesDepthTarget) framebuffer.depth?.surface.claim();
    host.passWritesStorage ||= bindings.written.length > 0;
  }

  clear(flags: number): void {
    if (!this.queries.allowsDrawing) return;
    const { host } = this.context;
    const framebuffer = this.prepare();
    const usesScissor = this.registers.isOn(Method.ClearControl, CLEAR_USES_SCISSOR);
    const area = usesScissor ? scissorOf(this.registers, 0, framebuffer) : drawableArea(this.registers, framebuffer);
    const layer = bits(flags, 10, 11);
    if (area.width === 0 || layer >= framebuffer.layers) return;
    for (const { target, aspects, output, value, kept } of clearsOf(this.registers, flags, framebuffer)) {
      const { surface } = target;
      const clear = (): void => {
        this.enter(framebuffer);
        host.recorder.clear(aspects, output, value, area, layer);
        surface.claim();
      };
      if (kept && surface.isMultisampled) host.report('clearing some channels of a multisampled target');
      if (kept && !surface.isMultisampled) keepingBits(surface.span, kept, clear);
      else clear();
    }
  }

  /** The guest no longer needs what a target holds, which saves writing it back. */
  discard(flags: number): void {
    const framebuffer = this.context.openedHost && this.prepare();
    (bits(flags, 0, 1) ? framebuffer?.depth : framebuffer?.colors[bits(flags, 4, 3)])?.surface.disown();
  }

  /** Forgets what is out of date, and finds the targets. */
  private prepare(): Framebuffer {
    const { host, space } = this.context;
    host.makeRoom();
    const targets = space.generation + host.surfaces.generation;
    const { seen } = this;
    if (host !== seen.host || host.pipelines.generation !== seen.pipelines) this.pipelines.clear();
    if (this.takeChange(Affects.Targets) || !this.framebuffer || host !== seen.host || targets !== seen.targets) {
      this.framebuffer = findFramebuffer(this.context, this.registers);
      this.dynamicState = undefined;
    }
    seen.host = host;
    seen.targets = targets;
    seen.pipelines = host.pipelines.generation;
    return this.framebuffer;
  }

  private enter(framebuffer: Framebuffer): void {
    const { recorder } = this.context.host;
    for (const surface of framebuffer.surfaces) surface.refresh();
    if (!recorder.isInPass(framebuffer)) recorder.beginPass(framebuffer, this.queries.nextQuery());
  }

  private bindPrograms(): Bindings {
    const { host, space, programs, report } = this.context;
    const { registers } = this;
    if (registers.isOn(Method.Programs)) report('vertex shaders in two halves');
    if (!registers.isOn(Method.Programs + 16)) throw engineError('a draw has no vertex shader');
    const bindings = new Bindings(host, space, registers, registers.isOn(Method.LinkedSamplers));
    const segment = registers.address(Method.CodeSegment);
    STAGES.forEach((stage, index) => {
      const base = Method.Programs + (index + 1) * 16;
      if (registers.isOn(base))
        bindings.add(programs.at(stage, segment, registers.get(base + 1)), this.banks[index] ?? []);
    });
    return bindings;
  }

  private pipelineFor(shape: DrawShape, programsKey: string): DrawPipeline {
    if (this.takeChange(Affects.Pipeline)) {
      PIPELINE_METHODS.forEach((method, index) => (this.pipelineWords[index] = this.registers.get(method)));
      this.stateHash = hash(new Uint8Array(this.pipelineWords.buffer));
    }
    const { framebuffer, primitive, restarts, clampsDepth } = shape;
    const key = `${this.stateHash} ${framebuffer.formatsKey} ${primitive.topology} ${restarts} ${clampsDepth}${programsKey}`;
    const known = this.pipelines.get(key);
    if (known) return known;
    if (this.pipelines.size >= MAX_REMEMBERED_PIPELINES) this.pipelines.clear();
    const pipeline = buildPipeline(this.context.host, this.registers, shape);
    this.pipelines.set(key, pipeline);
    return pipeline;
  }

  private dynamicStateFor(framebuffer: Framebuffer, viewportCount: number): DynamicState {
    if (this.takeChange(Affects.DynamicState) || this.dynamicState?.viewportCount !== viewportCount) {
      this.dynamicState = {
        value: dynamicStateOf(this.context, this.registers, framebuffer, viewportCount),
        viewportCount,
      };
    }
    return this.dynamicState.value;
  }

  private takeChange(effect: number): boolean {
    const hasChanged = (this.changes & effect) !== 0;
    this.changes &= ~effect;
    return hasChanged;
  }
}
