// The shader program header, which comes before the code of every graphics stage.
import {
  Attribute,
  ATTRIBUTE_SPACE,
  componentOf,
  MAX_PATCH_VECTORS,
  PatchAttribute,
  VECTOR_SIZE,
  vectorOf,
} from './attributes';
import { ShaderError } from './error';
import type { Stage, Varyings } from './interface';

export const HEADER_SIZE = 0x50;
export const COLOR_TARGET_COUNT = 8;

const STAGES: readonly (Stage | undefined)[] = [
  undefined,
  'vertex',
  'tessellationControl',
  'tessellationEvaluation',
  'geometry',
  'fragment',
];
const INTERPOLATIONS = [undefined, 'flat', 'perspective', 'linear'] as const;
const TOPOLOGIES: Readonly<Record<number, Header['outputTopology']>> = {
  1: 'points',
  6: 'lineStrip',
  7: 'triangleStrip',
};

/** Where the maps start, in bits. Those of the stages before the rasterizer have one bit for each attribute. */
const INPUT_MAP = 160;
const OUTPUT_MAP = 400;
const MAP_SIZE = 240;
const FRAGMENT_OUTPUT_MAP = 576;
/** The runs of a fragment program's input map that have two bits for each attribute. */
const INTERPOLATED_RUNS = [
  { position: 192, address: Attribute.Generic, count: 136 },
  { position: 480, address: Attribute.TextureCoordinates, count: 40 },
];

export type Interpolation = NonNullable<(typeof INTERPOLATIONS)[number]>;

export interface Header {
  readonly localBytes: number;
  /** In the form of `Varyings.masks`. */
  readonly inputs: readonly number[];
  readonly outputs: Varyings;
  /** A geometry program's invocations, or the vertices of a tessellation control program's patch. */
  readonly threadsPerPrimitive: number;
  readonly outputTopology?: 'points' | 'lineStrip' | 'triangleStrip';
  readonly maxOutputVertices: number;
  /** By address. */
  readonly interpolations: ReadonlyMap<number, Interpolation>;
  /** For each target, a bit for each component. */
  readonly colorMasks: readonly number[];
  /** The first colour goes to every target. */
  readonly broadcastsColor: boolean;
  readonly writesSampleMask: boolean;
  readonly writesDepth: boolean;
}

/** Compute programs have none; their launch says all that is needed. */
export const NO_HEADER: Header = {
  localBytes: 0,
  inputs: [],
  outputs: { masks: [], patchVectors: 0 },
  threadsPerPrimitive: 0,
  maxOutputVertices: 0,
  interpolations: new Map(),
  colorMasks: [],
  broadcastsColor: false,
  writesSampleMask: false,
  writesDepth: false,
};

type Bits = (position: number, width: number) => number;

function fragmentHeader(bits: Bits): Partial<Header> {
  const inputs = new Array<number>(ATTRIBUTE_SPACE / VECTOR_SIZE).fill(0);
  const interpolations = new Map<number, Interpolation>();
  for (const run of INTERPOLATED_RUNS) {
    for (let index = 0; index < run.count; index++) {
      const interpolation = INTERPOLATIONS[bits(run.position + 2 * index, 2)];
      if (!interpolation) continue;
      const address = run.address + 4 * index;
      interpolations.set(address, interpolation);
      inputs[vectorOf(address)] = (inputs[vectorOf(address)] ?? 0) | (1 << componentOf(address));
    }
  }
  return {
    inputs,
    interpolations,
    colorMasks: Array.from({ length: COLOR_TARGET_COUNT }, (_, target) => bits(FRAGMENT_OUTPUT_MAP + 4 * target, 4)),
    broadcastsColor: !bits(14, 1),
    writesSampleMask: bits(FRAGMENT_OUTPUT_MAP + 32, 1) === 1,
    writesDepth: bits(FRAGMENT_OUTPUT_MAP + 33, 1) === 1,
  };
}

function vertexPipelineHeader(bits: Bits, stage: Stage): Partial<Header> {
  const masks = (map: number): number[] => Array.from({ length: MAP_SIZE / 4 }, (_, index) => bits(map + 4 * index, 4));
  const patchBytes = stage === 'tessellationControl' ? 4 * bits(56, 8) - PatchAttribute.Generic : 0;
  const patchVectors = Math.min(Math.max(Math.ceil(patchBytes / VECTOR_SIZE), 0), MAX_PATCH_VECTORS);
  return {
    inputs: masks(INPUT_MAP),
    outputs: { masks: masks(OUTPUT_MAP), patchVectors },
    threadsPerPrimitive: bits(88, 8),
    outputTopology: TOPOLOGIES[bits(120, 4)],
    maxOutputVertices: bits(128, 12),
  };
}

export function parseHeader(bytes: Uint8Array, stage: Stage, offset: number): Header {
  if (bytes.length < HEADER_SIZE) throw new ShaderError('malformed', 'The header is in unmapped memory', offset);
  const all = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  const bits: Bits = (position, width) => Number(BigInt.asUintN(width, all >> BigInt(position)));
  const declared = STAGES[bits(10, 4)];
  if (declared !== stage) {
    throw new ShaderError(
      'malformed',
      `A ${stage} program has the header of ${declared ? `a ${declared}` : 'no'} stage`,
      offset,
    );
  }
  if (stage === 'geometry' && bits(24, 1)) {
    throw new ShaderError('unsupported', 'Pass-through geometry programs are not implemented', offset);
  }
  if (stage !== 'fragment' && bits(OUTPUT_MAP + Attribute.ViewportMask / 4, 1)) {
    throw new ShaderError('unsupported', 'Viewport masks are not implemented', offset);
  }
  const specific = stage === 'fragment' ? fragmentHeader(bits) : vertexPipelineHeader(bits, stage);
  return { ...NO_HEADER, localBytes: bits(32, 24) + bits(64, 24), ...specific };
}
