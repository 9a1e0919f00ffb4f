// Vertex attributes, and the buffers that they come from.
import type { Context } from '../engines/engine';
import { bits, type Registers } from '../engines/registers';
import { hex } from '../fault';
import { unmapped } from '../memory/address-space';
import type { Host } from '../renderer/host';
import type { NumberKind } from '../shader';
import { attributeFormat } from '../textures/format-codes';
import type { Format } from '../textures/formats';
import type { VertexInput } from '../vulkan/addon';
import { Feature } from '../vulkan/constants';
import type { BufferRange } from '../vulkan/stream';
import { ATTRIBUTE_COUNT, Method } from './methods';

const MAX_BUFFER_SIZE = 1 << 29;

export interface VertexStream {
  /** The guest's vertex buffer. */
  source: number;
  binding: number;
  stride: number;
  divisor: number;
  /** How far into an element its attributes reach. */
  elementSize: number;
  /** Set for one attribute that Vulkan would find misaligned. It is picked out of the guest's elements. */
  pickedFrom?: { offset: number; stride: number };
}

export interface VertexLayout extends VertexInput {
  /** In the order of their bindings. */
  vertexBuffers: VertexStream[];
  kinds: (NumberKind | undefined)[];
}

/** @param used a bit for each attribute that the vertex shader reads */
export function vertexLayoutOf(host: Host, registers: Registers, used: number): VertexLayout {
  const layout: VertexLayout = { vertexBuffers: [], attributes: [], kinds: [] };
  const { maxVertexAttributes } = host.device.facts;
  for (let location = 0; location < ATTRIBUTE_COUNT; location++) {
    const word = registers.get(Method.Attributes + location);
    const source = bits(word, 0, 5);
    const isConstant = bits(word, 6, 1) === 1;
    if (!bits(used, location, 1) || isConstant || !registers.isOn(Method.VertexBuffers + source * 4, 12)) continue;

    const format = attributeFormat(bits(word, 21, 6), bits(word, 27, 3), bits(word, 31, 1) === 1);
    if (!format || !(host.featuresOf(format.vulkan) & Feature.VertexBuffer)) {
      host.report(`vertex format ${hex(word >>> 21)}, on this Vulkan device`);
    } else if (location >= maxVertexAttributes) {
      host.report(`over ${maxVertexAttributes} vertex attributes, on this Vulkan device`);
    } else {
      const stream = streamOf(host, registers, source, layout.vertexBuffers.length);
      const place = placeAttribute(host, layout.vertexBuffers, stream, bits(word, 7, 14), format);
      layout.attributes.push({ location, format: format.vulkan, ...place });
      layout.kinds[location] = format.kind;
    }
  }
  return layout;
}

function streamOf(host: Host, registers: Registers, source: number, binding: number): VertexStream {
  const base = Method.VertexBuffers + source * 4;
  const stream = { source, binding, stride: registers.bits(base, 0, 12), divisor: 0, elementSize: 0 };
  if (!registers.isOn(Method.PerInstance + source)) return stream;
  const divisor = registers.get(base + 3);
  if (divisor > host.device.facts.maxDivisor) {
    host.report(`instance divisors over ${host.device.facts.maxDivisor}, on this Vulkan device`);
    return { ...stream, divisor: 1 };
  }
  // With a divisor of zero, all instances get one element.
  return { ...stream, stride: divisor === 0 ? 0 : stream.stride, divisor };
}

/** Adds `fresh` to the streams, unless one of them serves. */
function placeAttribute(
  host: Host,
  streams: VertexStream[],
  fresh: VertexStream,
  offset: number,
  { bytes, channels }: Format,
): { binding: number; offset: number } {
  const { maxVertexStride, maxAttributeOffset } = host.device.facts;
  const { source, binding, stride } = fresh;
  const alignment = channels.every((channel) => channel.bits % 8 === 0) ? bytes / channels.length : bytes;
  if ((offset | stride) % alignment !== 0 || stride > maxVertexStride || offset > maxAttributeOffset) {
    streams.push({ ...fresh, stride: stride && bytes, elementSize: bytes, pickedFrom: { offset, stride } });
    return { binding, offset: 0 };
  }
  const stream = streams.find((known) => known.source === source && !known.pickedFrom) ?? fresh;
  if (stream === fresh) streams.push(fresh);
  stream.elementSize = Math.max(stream.elementSize, offset + bytes);
  return { binding: stream.binding, offset };
}

/** Copies as much of a vertex buffer as a draw reaches. */
export function vertexBufferOf(
  { host, space }: Context,
  registers: Registers,
  { source, stride: ownStride, divisor, elementSize, pickedFrom }: VertexStream,
  last: { vertex: number; instance: number },
): BufferRange {
  const stride = pickedFrom?.stride ?? ownStride;
  // Shaders number instances from zero, so the base instance goes into the address.
  const skipped = (divisor > 0 ? registers.get(Method.BaseInstance) * stride : 0) + (pickedFrom?.offset ?? 0);
  const address = registers.address(Method.VertexBuffers + source * 4 + 1) + skipped;
  const available = Math.min(registers.address(Method.VertexLimits + source * 2) + 1 - address, MAX_BUFFER_SIZE);
  if (available <= 0) return host.stream.copyOf(new Uint8Array(elementSize));
  const span = space.find(address, available);
  if (!span) throw unmapped(address, 'a vertex buffer');
  const reach = (divisor > 0 ? last.instance : last.vertex) * stride + elementSize;
  if (!pickedFrom) return host.buffers.snapshot(span, reach);
  return pick(host, span.slice(0, reach).read(), stride, elementSize);
}

function pick(host: Host, elements: Uint8Array, stride: number, size: number): BufferRange {
  const count = stride === 0 ? 1 : Math.ceil(elements.length / stride);
  const picked = host.stream.allocate(count * size);
  for (let index = 0, to = 0; index < count; index++) {
    for (let at = 0; at < size; at++) picked.bytes[to++] = elements[index * stride + at] ?? 0;
  }
  return picked;
}
