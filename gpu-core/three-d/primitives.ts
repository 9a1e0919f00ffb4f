// Maxwell's primitives as Vulkan's. Those that Vulkan lacks, and restarts that it cannot do, become other indices.
import { engineError } from '../fault';
import type { FixedState } from '../shader';
import { Topology } from '../vulkan/constants';

export const RESTART = 0xffffffff;

export type Indices = Uint8Array | Uint16Array | Uint32Array;

/** For a run of so many vertices, calls `emit` with the position of each vertex to draw. */
type Expansion = (count: number, lastProvokes: boolean, emit: (...positions: number[]) => void) => void;

export interface Primitive {
  topology: Topology;
  input: NonNullable<FixedState['inputPrimitive']>;
  /** The vertices of one, in a list. Strips and fans have none. */
  listSize?: number;
  expand?: Expansion;
}

const lineLoop: Expansion = (count, _, emit) => {
  for (let at = 0; at < count && count > 1; at++) emit(at, (at + 1) % count);
};

// Both triangles of a quad must start, or end, with its provoking vertex.
const quads: Expansion = (count, lastProvokes, emit) => {
  for (let at = 0; at + 4 <= count; at += 4) {
    if (lastProvokes) emit(at, at + 1, at + 3, at + 1, at + 2, at + 3);
    else emit(at, at + 1, at + 2, at, at + 2, at + 3);
  }
};

const quadStrip: Expansion = (count, lastProvokes, emit) => {
  for (let at = 0; at + 4 <= count; at += 2) {
    if (lastProvokes) emit(at, at + 1, at + 3, at + 2, at, at + 3);
    else emit(at, at + 1, at + 3, at, at + 3, at + 2);
  }
};

// A polygon's first vertex provokes, whatever the convention.
const polygon: Expansion = (count, lastProvokes, emit) => {
  for (let at = 1; at + 1 < count; at++) {
    if (lastProvokes) emit(at, at + 1, 0);
    else emit(0, at, at + 1);
  }
};

const TRIANGLES: Primitive = { topology: Topology.Triangles, input: 'triangles', listSize: 3 };
const LINES: Primitive = { topology: Topology.Lines, input: 'lines', listSize: 2 };

const PRIMITIVES: Primitive[] = [
  { topology: Topology.Points, input: 'points', listSize: 1 },
  LINES,
  { ...LINES, expand: lineLoop },
  { topology: Topology.LineStrip, input: 'lines' },
  TRIANGLES,
  { topology: Topology.TriangleStrip, input: 'triangles' },
  { topology: Topology.TriangleFan, input: 'triangles' },
  { ...TRIANGLES, expand: quads },
  { ...TRIANGLES, expand: quadStrip },
  { ...TRIANGLES, expand: polygon },
  { topology: Topology.LinesWithAdjacency, input: 'linesAdjacency', listSize: 4 },
  { topology: Topology.LineStripWithAdjacency, input: 'linesAdjacency' },
  { topology: Topology.TrianglesWithAdjacency, input: 'trianglesAdjacency', listSize: 6 },
  { topology: Topology.TriangleStripWithAdjacency, input: 'trianglesAdjacency' },
  { topology: Topology.Patches, input: 'triangles' },
];

export function primitiveOf(code: number, patchSize: number): Primitive {
  const primitive = PRIMITIVES[code];
  if (!primitive) throw engineError(`a draw has the unknown primitive ${code}`);
  return primitive.topology === Topology.Patches ? { ...primitive, listSize: Math.max(patchSize, 1) } : primitive;
}

/** Rewrites indices for the primitive's Vulkan topology, with RESTART between strips. */
export function assemble(
  primitive: Primitive,
  source: Indices,
  restart: number | undefined,
  lastProvokes: boolean,
): Uint32Array {
  const { expand, listSize } = primitive;
  const output = new Uint32Array(source.length * (expand ? 3 : 1));
  let length = 0;
  for (let start = 0; start < source.length;) {
    const found = restart === undefined ? -1 : source.indexOf(restart, start);
    const run = source.subarray(start, found < 0 ? undefined : found);
    start += run.length + 1;
    if (expand) {
      expand(run.length, lastProvokes, (...positions) => positions.forEach((at) => (output[length++] = run[at] ?? 0)));
      continue;
    }
    output.set(run, length);
    length += run.length - (run.length % (listSize ?? 1));
    if (listSize === undefined && found >= 0) output[length++] = RESTART;
  }
  return output.subarray(0, length);
}
