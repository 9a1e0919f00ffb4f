// The Vulkan device of a run, and all that is cached on it.
import type { Report } from '../fault';
import { writeBack } from '../memory/block';
import type { GuestMemory } from '../memory/guest-memory';
import type { SampleGrid } from '../shader';
import { DescriptorCache } from '../textures/descriptor-cache';
import { formatNamed, VULKAN_D24_S8, VULKAN_D32_S8, type Format } from '../textures/formats';
import { SurfaceCache } from '../textures/surface-cache';
import { isVulkanError, openDevice } from '../vulkan/addon';
import { Recorder } from '../vulkan/recorder';
import { Stream } from '../vulkan/stream';
import { Buffers } from './buffers';
import { Pipelines } from './pipelines';
import { Runaway } from './runaway';
import { SampleCounter } from './sample-counter';

const MAX_STREAM_SIZE = 256 << 20;
/** A batch of this many words goes to the device, which then works while more is decoded. */
const BATCH_SIZE = 1 << 14;
/** Every device has 4. */
const USUAL_SAMPLE_COUNT = 4;

export class Host {
  readonly device = openDevice();
  readonly recorder = new Recorder(this.device);
  readonly stream = new Stream(this.device);
  readonly buffers = new Buffers(this);
  readonly surfaces = new SurfaceCache(this);
  readonly descriptors = new DescriptorCache(this);
  readonly pipelines = new Pipelines(this);
  readonly sampleCounter = new SampleCounter(this);
  readonly runaway = new Runaway(this.device);
  submissionCount = 0;
  /** Only then does a guest's barrier end the render pass. A draw that samples its own target ends it anyway. */
  passWritesStorage = false;
  private readonly features = new Map<number, number>();

  constructor(
    private readonly memory: GuestMemory,
    readonly report: Report,
  ) {}

  /** @param feature a feature or an extension, by its Vulkan name */
  has(feature: string): boolean {
    return this.device.facts.features.includes(feature);
  }

  featuresOf(format: number): number {
    const features = this.features.get(format) ?? this.device.formatFeatures(format);
    this.features.set(format, features);
    return features;
  }

  /** The format's own number, unless the device lacks it and there is a stand-in. */
  hostFormat({ vulkan, layout, numeric }: Format): number {
    if (this.featuresOf(vulkan) !== 0) return vulkan;
    if (layout.startsWith('ASTC')) return formatNamed(`R8G8B8A8 ${numeric}`).vulkan;
    return vulkan === VULKAN_D24_S8 ? VULKAN_D32_S8 : vulkan;
  }

  sampleCount({ x, y }: SampleGrid): number {
    if (this.device.facts.sampleCounts & (x * y)) return x * y;
    this.report(`${x * y} samples a pixel on this Vulkan device, which draws ${USUAL_SAMPLE_COUNT} instead`);
    return USUAL_SAMPLE_COUNT;
  }

  barrier(): void {
    if (this.passWritesStorage) this.recorder.endPass();
    this.passWritesStorage = false;
  }

  /** Comes before each command, while it holds nothing of the caches. Keeps what they hold bounded. */
  makeRoom(): void {
    if (this.recorder.batchSize > BATCH_SIZE) this.recorder.submit();
    if (this.surfaces.isFull) this.surfaces.trim();
    if (this.stream.allocatedSize < MAX_STREAM_SIZE && !this.descriptors.isFull && !this.pipelines.isFull) return;
    this.drain();
    if (this.descriptors.isFull) this.descriptors.clear();
    if (this.pipelines.isFull) this.pipelines.clear();
  }

  /** Finishes all work, and leaves in memory every result that a guest can read. */
  drain(): void {
    writeBack([...this.memory.all()].flatMap(({ owners }) => [...owners].filter(({ isOpaque }) => !isOpaque)));
    this.recorder.finish();
    this.sampleCounter.collect();
    this.buffers.clear();
    this.stream.reset();
  }

  /** False if the device is still busy, and so has to stay. One that is lost may go. */
  close(): boolean {
    try {
      if (!this.recorder.isHung) this.recorder.wait();
    } catch (error) {
      if (!isVulkanError(error)) throw error;
    }
    if (!this.recorder.isHung) this.device.close();
    return !this.recorder.isHung;
  }
}
