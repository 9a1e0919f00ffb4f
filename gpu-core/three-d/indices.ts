// The indices of a draw, in a form that Vulkan takes.
import type { Context } from '../engines/engine';
import type { Registers } from '../engines/registers';
import { engineError } from '../fault';
import type { BufferRange } from '../vulkan/stream';
import type { Draw } from './draw-collector';
import { Method } from './methods';
import { assemble, RESTART, type Indices, type Primitive } from './primitives';

const ARRAYS = [Uint8Array, Uint16Array, Uint32Array];

export interface IndexData {
  range: BufferRange;
  indexSize: number;
  /** Added to each index. */
  base: number;
  /** The highest vertex that is drawn, with the base. */
  lastVertex: number;
  restarts: boolean;
}

function sourceOf({ space }: Context, registers: Registers, { indices, first, count }: Draw): Indices {
  if (indices === 'none') return new Uint32Array(count).map((_, index) => index);
  if (indices !== 'buffer') return indices;
  const type = ARRAYS[registers.get(Method.IndexSizeLog2)];
  if (!type) throw engineError('the index buffer has an unknown format');
  const size = type.BYTES_PER_ELEMENT;
  const address = registers.address(Method.IndexAddress) + first * size;
  const available = Math.min(Math.floor((registers.address(Method.IndexLimit) + 1 - address) / size), count);
  if (available <= 0) return new type(0);
  const span = space.exactly(address - (address % size), available * size, 'an index buffer');
  span.settle();
  return new type(span.block.bytes.buffer, span.offset, available);
}

/** Undefined if the draw needs none. */
export function indexDataOf(
  context: Context,
  registers: Registers,
  draw: Draw,
  primitive: Primitive,
): IndexData | undefined {
  if (draw.indices === 'none' && !primitive.expand) return undefined;
  const source = sourceOf(context, registers, draw);
  const isRestartOn = draw.indices !== 'none' && registers.isOn(Method.RestartEnable);
  const wanted = registers.get(Method.RestartIndex);
  const restart = isRestartOn && source.includes(wanted) ? wanted : undefined;
  const isUsable = !primitive.expand && restart === undefined && source.BYTES_PER_ELEMENT > 1;
  const indices = isUsable ? source : assemble(primitive, source, restart, registers.isOn(Method.LastVertexProvokes));

  let highest = 0;
  for (const index of indices) if (index > highest && index !== RESTART) highest = index;
  const base = draw.indices === 'none' ? draw.first : registers.signed(Method.BaseVertex);
  const { buffer, offset } = context.host.stream.copyOf(
    new Uint8Array(indices.buffer, indices.byteOffset, indices.byteLength),
  );
  return {
    range: { buffer, offset, size: indices.byteLength },
    indexSize: indices.BYTES_PER_ELEMENT,
    base,
    lastVertex: Math.max(highest + base, 0),
    restarts: restart !== undefined && primitive.listSize === undefined,
  };
}
