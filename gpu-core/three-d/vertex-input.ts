// Vertex attributes, and the buffers that they come from.
import type { Context } from '../engines/engine';
import { bits, type Registers } from '../engines/registers';
import { hex } from '../fault';
import { unmapped } from '../memory/address-space';
import type { Host } from '../renderer/host';
import type { NumberKind } from '../shader';
import { attributeFormat } from '../textures/format-codes';
import type { VertexInput } from '../vulkan/addon';
import { Feature } from '../vulkan/constants';
import type { BufferRange } from '../vulkan/stream';
import { ATTRIBUTE_COUNT, Method } from './methods';

const MAX_BUFFER_SIZE = 1 << 29;

export interface VertexStream {
  binding: number;
  stride: number;
  divisor: number;
  /** How far into an element its attributes reach. */
  elementSize: number;
}

export interface VertexLayout extends VertexInput {
  vertexBuffers: VertexStream[];
  kinds: (NumberKind | undefined)[];
}

/** @param used a bit for each attribute that the vertex shader reads */
export function vertexLayoutOf(host: Host, registers: Registers, used: number): VertexLayout {
  const layout: VertexLayout = { vertexBuffers: [], attributes: [], kinds: [] };
  const { maxVertexStride, maxAttributeOffset } = host.device.facts;
  for (let location = 0; location < ATTRIBUTE_COUNT; location++) {
    const word = registers.get(Method.Attributes + location);
    const [binding, offset] = [bits(word, 0, 5), bits(word, 7, 14)];
    const base = Method.VertexBuffers + binding * 4;
    const isConstant = bits(word, 6, 1) === 1;
    if (!bits(used, location, 1) || isConstant || !registers.isOn(base, 12)) continue;

    const format = attributeFormat(bits(word, 21, 6), bits(word, 27, 3), bits(word, 31, 1) === 1);
    const stride = registers.bits(base, 0, 12);
    if (!format || !(host.featuresOf(format.vulkan) & Feature.VertexBuffer)) {
      host.report(`vertex format ${hex(word >>> 21)}, on this Vulkan device`);
    } else if (stride > maxVertexStride || offset > maxAttributeOffset) {
      host.report(`vertices of over ${maxVertexStride} bytes, on this Vulkan device`);
    } else {
      const stream =
        layout.vertexBuffers.find((known) => known.binding === binding) ?? streamOf(host, registers, binding);
      if (stream.elementSize === 0) layout.vertexBuffers.push(stream);
      stream.elementSize = Math.max(stream.elementSize, offset + format.bytes);
      layout.attributes.push({ location, binding, format: format.vulkan, offset });
      layout.kinds[location] = format.kind;
    }
  }
  return layout;
}

function streamOf(host: Host, registers: Registers, binding: number): VertexStream {
  const base = Method.VertexBuffers + binding * 4;
  const stride = registers.bits(base, 0, 12);
  if (!registers.isOn(Method.PerInstance + binding)) return { binding, stride, divisor: 0, elementSize: 0 };
  const divisor = registers.get(base + 3);
  if (divisor > 1 && !host.device.facts.extensions.includes('VK_EXT_vertex_attribute_divisor')) {
    host.report('instance divisors, on a Vulkan device without VK_EXT_vertex_attribute_divisor');
    return { binding, stride, divisor: 1, elementSize: 0 };
  }
  // With a divisor of zero, all instances get one element.
  return { binding, stride: divisor === 0 ? 0 : stride, divisor, elementSize: 0 };
}

/** Copies as much of a vertex buffer as a draw reaches. */
export function vertexBufferOf(
  { host, space }: Context,
  registers: Registers,
  { binding, stride, divisor, elementSize }: VertexStream,
  last: { vertex: number; instance: number },
): BufferRange {
  // Shaders number instances from zero, so the base instance goes into the address.
  const skipped = divisor > 0 ? registers.get(Method.BaseInstance) * stride : 0;
  const address = registers.address(Method.VertexBuffers + binding * 4 + 1) + skipped;
  const available = Math.min(registers.address(Method.VertexLimits + binding * 2) + 1 - address, MAX_BUFFER_SIZE);
  if (available <= 0) return host.stream.copyOf(new Uint8Array(elementSize));
  const span = space.find(address, available);
  if (!span) throw unmapped(address, 'a vertex buffer');
  return host.buffers.snapshot(span, (divisor > 0 ? last.instance : last.vertex) * stride + elementSize);
}
