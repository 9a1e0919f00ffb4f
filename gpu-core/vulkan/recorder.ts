// Writes Vulkan commands as words, for native/batch.h to replay. A full barrier comes before each render pass and
// each command outside one, so callers never think about hazards between those.
import { SECOND } from '#horizon/time';
import { GpuFaultKind } from '#proto/gpu';
import { GpuError } from '../fault';
import type { Device } from './addon';
import { Aspect, BindPoint } from './constants';
import type { BufferRange } from './stream';

/** Of the wall clock, for all the work between two waits. */
const HANG_TIMEOUT_NS = 30 * SECOND;
export const DESCRIPTOR_WORDS = 5;

enum Op {
  Barrier,
  InitializeImage,
  BeginRendering,
  EndRendering,
  BindPipeline,
  BindDescriptors,
  SetViewports,
  SetRasterValues,
  BindVertexBuffer,
  BindIndexBuffer,
  Draw,
  DrawIndexed,
  Dispatch,
  Clear,
  CopyToImage,
  CopyFromImage,
  Blit,
  Resolve,
  ResetQuery,
  BeginQuery,
  EndQuery,
  CopyQuery,
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Attachments {
  width: number;
  height: number;
  layers: number;
  colorViews: number[];
  depthView: number;
  stencilView: number;
}

/** Counts the samples of one render pass into a word of a buffer. */
export interface Query {
  pool: number;
  result: BufferRange;
}

export interface Pipeline {
  id: number;
  layout: number;
  setLayout: number;
}

export interface ImagePart {
  aspect: number;
  level: number;
  layer: number;
  width: number;
  height: number;
  depth: number;
}

/** As words, in the order of the batch. */
export interface DynamicState {
  /** For each viewport, a VkViewport and a VkRect2D. */
  viewports: number[];
  /** Line width, three of depth bias, depth bounds, blend constants; then three of stencil for each face. */
  rasterValues: number[];
}

const VIEWPORT_WORDS = 10;
const COLOR_LAYER = [Aspect.Color, 0, 0, 1];

export class Recorder {
  /** The device took too long, and may still be at it. */
  isHung = false;
  private words = new Uint32Array(1 << 16);
  private length = 0;
  private isBusy = false;
  private pass: { attachments: Attachments; query: Query | undefined } | undefined;
  private pipeline: Pipeline | undefined;
  private dynamicState: DynamicState | undefined;
  private descriptors: number[] = [];
  private vertexBuffers: (BufferRange | undefined)[] = [];

  constructor(private readonly device: Device) {}

  /** In words. */
  get batchSize(): number {
    return this.length;
  }

  isInPass(attachments: Attachments): boolean {
    return this.pass?.attachments === attachments;
  }

  beginPass(attachments: Attachments, query?: Query): void {
    const { width, height, layers, colorViews, depthView, stencilView } = attachments;
    this.separate();
    if (query) this.put(Op.ResetQuery, query.pool);
    this.put(Op.BeginRendering, width, height, layers, colorViews.length, ...colorViews, depthView, stencilView);
    if (query) this.put(Op.BeginQuery, query.pool);
    this.pass = { attachments, query };
  }

  endPass(): void {
    if (!this.pass) return;
    const { query } = this.pass;
    if (query) this.put(Op.EndQuery, query.pool);
    this.put(Op.EndRendering);
    if (query) this.put(Op.CopyQuery, query.pool, query.result.buffer, query.result.offset);
    this.pass = this.pipeline = this.dynamicState = undefined;
    this.vertexBuffers = [];
  }

  bindGraphics(pipeline: Pipeline, descriptors: number[], dynamicState: DynamicState): void {
    const isSameLayout = pipeline.layout === this.pipeline?.layout;
    if (pipeline.id !== this.pipeline?.id) this.put(Op.BindPipeline, BindPoint.Graphics, pipeline.id);
    if (!isSameLayout || descriptors.some((word, index) => word !== this.descriptors[index])) {
      this.bindDescriptors(BindPoint.Graphics, pipeline, descriptors);
    }
    if (dynamicState !== this.dynamicState) {
      const { viewports, rasterValues } = dynamicState;
      this.put(Op.SetViewports, viewports.length / VIEWPORT_WORDS, ...viewports, Op.SetRasterValues, ...rasterValues);
    }
    this.pipeline = pipeline;
    this.descriptors = descriptors;
    this.dynamicState = dynamicState;
  }

  bindVertexBuffer(binding: number, range: BufferRange): void {
    const { buffer, offset, size } = range;
    const bound = this.vertexBuffers[binding];
    if (bound?.buffer === buffer && bound.offset === offset && bound.size === size) return;
    this.vertexBuffers[binding] = range;
    this.put(Op.BindVertexBuffer, binding, buffer, offset, size);
  }

  draw(count: number, instances: number, first: number, firstInstance: number): void {
    this.put(Op.Draw, count, instances, first, firstInstance);
  }

  drawIndexed(indices: BufferRange, indexSize: number, instances: number, base: number, firstInstance: number): void {
    this.put(Op.BindIndexBuffer, indices.buffer, indices.offset, indexSize === 2 ? 0 : 1);
    this.put(Op.DrawIndexed, indices.size / indexSize, instances, 0, base, firstInstance);
  }

  /** @param value the four words of a VkClearValue */
  clear(aspects: number, colorIndex: number, value: number[], area: Rectangle, layer: number): void {
    this.put(Op.Clear, aspects, colorIndex, ...value, area.x, area.y, area.width, area.height, layer, 1);
  }

  dispatch(pipeline: Pipeline, descriptors: number[], groups: number[]): void {
    this.separate();
    this.put(Op.BindPipeline, BindPoint.Compute, pipeline.id);
    this.bindDescriptors(BindPoint.Compute, pipeline, descriptors);
    this.put(Op.Dispatch, ...groups);
  }

  initializeImage(image: number, aspects: number): void {
    this.endPass();
    this.put(Op.InitializeImage, image, aspects);
  }

  copy(direction: 'toImage' | 'fromImage', image: number, part: ImagePart, { buffer, offset }: BufferRange): void {
    const { aspect, level, layer, width, height, depth } = part;
    this.separate();
    this.put(direction === 'toImage' ? Op.CopyToImage : Op.CopyFromImage, image, buffer);
    this.put(offset, 0, 0, 0, aspect, level, layer, 1, 0, 0, 0, width, height, depth);
  }

  /** A negative width or height flips. */
  blit(source: number, from: Rectangle, destination: number, to: Rectangle, filter: number): void {
    const corners = ({ x, y, width, height }: Rectangle): number[] => [x, y, 0, x + width, y + height, 1];
    this.separate();
    this.put(Op.Blit, source, destination, ...COLOR_LAYER, ...corners(from), ...COLOR_LAYER, ...corners(to), filter);
  }

  resolve(source: number, from: { x: number; y: number }, destination: number, to: Rectangle): void {
    this.separate();
    this.put(Op.Resolve, source, destination, ...COLOR_LAYER, from.x, from.y, 0, ...COLOR_LAYER, to.x, to.y, 0);
    this.put(to.width, to.height, 1);
  }

  /** Hands the device what there is so far, without waiting. */
  submit(): void {
    if (this.length === 0) return;
    this.separate();
    const batch = this.words.subarray(0, this.length);
    this.length = 0;
    this.device.submit(batch);
    this.isBusy = true;
  }

  /** Waits until all that was recorded is done, and its results are in mapped memory. */
  finish(): void {
    this.submit();
    this.wait();
    if (this.isHung) throw new GpuError(GpuFaultKind.TIMEOUT, `the work took over ${HANG_TIMEOUT_NS / SECOND} s`);
  }

  /** For what has been submitted. */
  wait(): void {
    if (!this.isBusy) return;
    this.isHung = !this.device.wait(HANG_TIMEOUT_NS);
    this.isBusy = false;
  }

  private separate(): void {
    this.endPass();
    this.put(Op.Barrier);
  }

  private bindDescriptors(point: BindPoint, { layout, setLayout }: Pipeline, descriptors: number[]): void {
    if (descriptors.length === 0) return;
    this.put(Op.BindDescriptors, point, layout, setLayout, descriptors.length / DESCRIPTOR_WORDS);
    this.append(descriptors);
  }

  private put(...values: number[]): void {
    this.append(values);
  }

  private append(values: number[]): void {
    if (this.length + values.length > this.words.length) {
      const larger = new Uint32Array((this.length + values.length) * 2);
      larger.set(this.words);
      this.words = larger;
    }
    for (const value of values) this.words[this.length++] = value;
  }
}
