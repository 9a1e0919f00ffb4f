// Shader modules, layouts and pipelines, each made once for what it is made from.
import { engineError, type GpuError } from '../fault';
import { compile, compileRectangleFiller, type FixedState, type Varyings } from '../shader';
import type { DeviceFacts, FixedFunctions, LayoutBinding, ShaderStage } from '../vulkan/addon';
import { Descriptor, STAGE_BITS } from '../vulkan/constants';
import type { Pipeline } from '../vulkan/recorder';
import type { StageBindings } from './bindings';
import type { Host } from './host';
import { ShaderStore } from './shader-store';

const MAX_OBJECTS = 4096;
const VIEWPORT_COUNT = 16;

export interface StageRequest {
  bindings: StageBindings;
  /** What only this kind of stage needs. */
  state: Omit<FixedState, 'host'>;
}

export interface GraphicsPipeline extends Pipeline {
  viewportCount: number;
}

function shaderHostOf(facts: DeviceFacts): FixedState['host'] {
  const limits = {
    sharedBytes: facts.maxSharedMemorySize,
    geometryVertices: facts.maxGeometryVertices,
    geometryComponents: facts.maxGeometryComponents,
  };
  return { subgroupSize: facts.subgroupSize, storageAlignment: facts.bufferAlignment, limits };
}

export class Pipelines {
  /** Changes when pipelines are destroyed. */
  generation = 0;
  private readonly objects = new Map<string, number>();
  private readonly choosingViewports = new Set<number>();
  private readonly store = ShaderStore.fromEnvironment();

  constructor(private readonly host: Host) {}

  get isFull(): boolean {
    return this.objects.size > MAX_OBJECTS;
  }

  /** @param filled if triangles fill their bounding rectangles: what they hand to the fragment shader */
  graphics(requests: StageRequest[], fixed: FixedFunctions, filled?: Varyings): GraphicsPipeline {
    const layouts = this.layoutsOf(requests);
    const stages = requests.map((request) => this.stageOf(request));
    if (filled) {
      const module = this.once({ filled }, () => this.host.device.createShader(compileRectangleFiller(filled).spirv));
      stages.push({ stage: STAGE_BITS.geometry, module });
    }
    const viewportCount = stages.some(({ module }) => this.choosingViewports.has(module)) ? VIEWPORT_COUNT : 1;
    const description = { ...fixed, stages, layout: layouts.layout, viewportCount };
    const id = this.once(description, () => this.host.device.createGraphicsPipeline(description));
    return { id, ...layouts, viewportCount };
  }

  compute(request: StageRequest): Pipeline {
    const layouts = this.layoutsOf([request]);
    const description = { ...this.stageOf(request), layout: layouts.layout };
    return { id: this.once(description, () => this.host.device.createComputePipeline(description)), ...layouts };
  }

  /** Only when the device is idle. */
  clear(): void {
    for (const id of [...this.objects.values()].reverse()) this.host.device.destroy(id);
    this.objects.clear();
    this.choosingViewports.clear();
    this.generation++;
  }

  private once(description: object, create: (key: string) => number): number {
    const key = JSON.stringify(description);
    const id = this.objects.get(key) ?? create(key);
    this.objects.set(key, id);
    return id;
  }

  private layoutsOf(requests: StageRequest[]): Omit<Pipeline, 'id'> {
    const { device } = this.host;
    const bindings = requests.flatMap((request) => this.checked(request.bindings.layout()));
    const { maxResources } = device.facts;
    if (bindings.length > maxResources) throw this.beyondDevice(`pipelines with over ${maxResources} resources`);
    const setLayout = this.once({ bindings }, () => device.createSetLayout({ bindings }));
    return { setLayout, layout: this.once({ setLayout }, () => device.createPipelineLayout({ set: setLayout })) };
  }

  private checked(bindings: LayoutBinding[]): LayoutBinding[] {
    const { facts } = this.host.device;
    const limits: [string, number, Descriptor[]][] = [
      ['constant buffers', facts.maxUniformBuffers, [Descriptor.UniformBuffer]],
      ['storage buffers', facts.maxStorageBuffers, [Descriptor.StorageBuffer]],
      ['textures', facts.maxSamplers, [Descriptor.Texture, Descriptor.UniformTexels]],
      ['images', facts.maxStorageImages, [Descriptor.StorageImage, Descriptor.StorageTexels]],
    ];
    for (const [name, limit, types] of limits) {
      const count = bindings.filter(({ type }) => types.includes(type)).length;
      if (count > limit) throw this.beyondDevice(`shaders with over ${limit} ${name}`);
    }
    return bindings;
  }

  private beyondDevice(what: string): GpuError {
    this.host.report(`${what}, on this Vulkan device`);
    return engineError(`the Vulkan device cannot run ${what}`);
  }

  private stageOf({ bindings, state: own }: StageRequest): ShaderStage {
    const { device } = this.host;
    const { bound } = bindings;
    const state = { ...own, ...bindings.state(), host: shaderHostOf(device.facts) };
    const module = this.once({ program: bound.program.hash, state }, (key) => {
      const stored = this.store?.load(key);
      const shader = stored ?? bound.guarded(() => compile(bound.program, state));
      if (!stored) this.store?.save(key, shader);
      const lacking = shader.features.find((feature) => !this.host.has(feature));
      if (lacking) throw this.beyondDevice(`shaders that need ${lacking}`);
      const id = device.createShader(shader.spirv);
      if (shader.features.includes('multiViewport')) this.choosingViewports.add(id);
      return id;
    });
    return { stage: STAGE_BITS[bound.stage], module };
  }
}
