// Drawing on the rig. The shaders are GLSL beside what uam 1.1 made of it: `uam -s frag -o X.frag.dksh X.frag`.
import { readFileSync } from 'node:fs';
import { Method as M } from '../../gpu-core/three-d/methods';
import { address, BASE, compute, floats, Rig, threeD, type Commands } from './rig';

export const SIZE = 4;
const PITCH = 128;
export const RGBA8 = 0xd5;
export const Primitive = {
  Points: 0,
  LineLoop: 2,
  Triangles: 4,
  Strip: 5,
  Fan: 6,
  Quads: 7,
  QuadStrip: 8,
  Polygon: 9,
  Patches: 14,
};
export const [RED, GREEN, BLUE, WHITE] = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
  [1, 1, 1, 1],
] as const;

const STAGES: Record<string, number> = { vert: 0, tesc: 1, tese: 2, geom: 3, frag: 4 };
/** Where uam's compute shaders look in constant buffer 0. */
const STORAGE_BUFFERS = 0x140;
const LETTERS: Record<string, string> = {
  '0,0,0,0': '.',
  '255,0,0,255': 'R',
  '0,255,0,255': 'G',
  '0,0,255,255': 'B',
  '255,255,255,255': 'W',
};

/** x and y in pixels, z, and then the four numbers that the fragment shader gets. */
export type Vertex = [number, number, number, ...number[]];

/** As a strip. */
export function rectangle(
  left: number,
  top: number,
  right: number,
  bottom: number,
  value: readonly number[],
  z = 0,
): Vertex[] {
  return [
    [left, top, z, ...value],
    [right, top, z, ...value],
    [left, bottom, z, ...value],
    [right, bottom, z, ...value],
  ];
}

export class Scene extends Rig {
  readonly target = this.allocate(PITCH * SIZE);

  constructor() {
    super();
    this.run(this.setUp());
  }

  /** The state that a new channel needs for drawing. */
  setUp(): Commands {
    const half = SIZE / 2;
    return [
      [threeD, compute].map((on) => on(M.CodeSegment, address(BASE))),
      threeD(M.ViewportTransforms, floats(half, half, 1, half, half, 0)),
      threeD(M.DepthFromZero, 1),
      threeD(M.SurfaceClip, SIZE << 16, SIZE << 16),
      threeD(M.IndexLimit, 0xff, 0xffffffff),
      this.pitchTarget(0, this.target),
      this.constants(4, 0, this.allocate(0x1000)),
      this.shaders('plain.vert', 'plain.frag'),
    ];
  }

  pitchTarget(index: number, at: number, format = RGBA8): Commands {
    return threeD(M.ColorTargets + index * 16, address(at), PITCH, SIZE, format, 0x1000, 1);
  }

  /** With blocks of one GOB. */
  depthTarget(at: number, format: number, samplesAcross = 1): Commands {
    return [
      threeD(M.DepthTarget, address(at), format, 0),
      threeD(M.DepthTargetSize, SIZE * samplesAcross, SIZE * samplesAcross, 1),
      threeD(M.DepthTargetEnable, 1),
    ];
  }

  constants(stage: number, bank: number, at: number): Commands {
    return [threeD(M.ConstantsSize, 0x1000, address(at)), threeD(M.BindConstants + stage * 8, (bank << 4) | 1)];
  }

  /** Puts a shader's code into memory. */
  load(name: string, at?: number) {
    const file = readFileSync(new URL(`shaders/${name}.dksh`, import.meta.url));
    const [code, program] = [file.subarray(file.readUInt32LE(8)), file.readUInt32LE(16)];
    const start = at ?? this.allocate(code.length);
    this.bytes(start).set(code);
    return {
      start,
      offset: start - BASE + file.readUInt32LE(program + 4),
      constants: start + file.readUInt32LE(program + 12),
    };
  }

  shaders(...names: string[]): Commands {
    return names.map((name) => {
      const [stage, { offset, constants }] = [STAGES[name.split('.')[1]!]!, this.load(name)];
      return [threeD(M.Programs + (stage + 1) * 16, 1, offset), this.constants(stage, 1, constants)];
    });
  }

  vertexBuffer(index: number, at: number, stride: number, size = 0x1000): Commands {
    return [
      threeD(M.VertexBuffers + index * 4, 0x1000 | stride, address(at)),
      threeD(M.VertexLimits + index * 2, address(at + size - 1)),
    ];
  }

  vertices(vertices: Vertex[]): Commands {
    const clip = (pixel: number) => (pixel * 2) / SIZE - 1;
    const data = Float32Array.from(vertices.flatMap(([x, y, z, ...value]) => [clip(x), clip(y), z, 1, ...value]));
    const fourFloats = (7 << 27) | (1 << 21);
    return [this.vertexBuffer(0, this.allocate(data), 32), threeD(M.Attributes, fourFloats, fourFloats | (16 << 7))];
  }

  draw(vertices: Vertex[], primitive = Primitive.Strip): Commands {
    return [
      this.vertices(vertices),
      threeD(M.Begin, primitive),
      threeD(M.FirstVertex, 0, vertices.length),
      threeD(M.End, 0),
    ];
  }

  fill(value: readonly number[], z = 0): Commands {
    return this.draw(rectangle(0, 0, SIZE, SIZE, value, z));
  }

  clear(color: readonly number[], channels = 0xf): Commands {
    return [threeD(M.ClearColor, floats(...color)), threeD(M.Clear, channels << 2)];
  }

  /** All handles are 0, and so name this texture and sampler. */
  texture(header: number[], sampler = [0, 0]): Commands {
    const [headers, samplers] = [header, sampler].map((words) => this.allocate(Uint32Array.from(words)));
    return [threeD, compute].map((on) => [on(0x55d, address(headers!)), on(0x557, address(samplers!))]);
  }

  dispatch(
    name: string,
    block: [number, number],
    groups: number,
    buffers: [at: number, size: number][] = [],
  ): Commands {
    const { offset, constants } = this.load(name);
    const driver = this.allocate(0x1000);
    buffers.forEach(([at, size], index) =>
      this.words(driver + STORAGE_BUFFERS + index * 16, 3).set([...address(at).reverse(), size]),
    );
    const bank = (at: number) => [at % 2 ** 32, Math.floor(at / 2 ** 32) | (0x1000 << 15)];
    const launch = new Uint32Array(64);
    launch[8] = offset;
    launch.set([groups, 0x10001], 12);
    launch.set([block[0] << 16, block[1] | 0x10000, 0b11], 18);
    launch.set([...bank(driver), ...bank(constants)], 29);
    return [compute(0xad, this.allocate(launch) / 0x100), compute(0xaf, 3)];
  }

  pixel(x: number, y: number, target = this.target): number[] {
    return [...this.bytes(target + y * PITCH + x * 4, 4)];
  }

  /** A letter for each pixel, and a space between rows. */
  picture(target = this.target): string {
    const row = (y: number) =>
      Array.from({ length: SIZE }, (_, x) => LETTERS[this.pixel(x, y, target).join()] ?? '?').join('');
    return Array.from({ length: SIZE }, (_, y) => row(y)).join(' ');
  }
}
