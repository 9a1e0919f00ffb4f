import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ENCODINGS } from './decode/instruction';
import { assemble } from './fixtures/assembler';
import { fixture, fixtureWords, validate } from './fixtures/programs';
import {
  compile,
  compileRectangleFiller,
  disassemble,
  readProgram,
  ShaderError,
  TEXTURE_BANK,
  type FixedState,
} from './index';

const TRIES = 8;
/** Branches are left out: a random one would skip the rest. */
const STRAIGHT = ENCODINGS.filter(({ opcode }) => opcode >> 9 !== 0xe200 >> 9 && opcode !== 0xf0f8);
const host = { subgroupSize: 8, storageAlignment: 16 };
const outputsOf = (name: string) => readProgram(fixture(name)).outputs;
const compute = { workgroupSize: [64, 1, 1], sharedBytes: 256, localBytes: 16 } as const;

const STATES: Record<string, FixedState> = {
  'transform.vert': { host, vertexInputs: ['float', 'sint'], rasterizer: { depthMinusOneToOne: true } },
  'patch.tesc': { host, previous: outputsOf('transform.vert') },
  'patch.tese': {
    host,
    previous: outputsOf('patch.tesc'),
    tessellation: { domain: 'triangles', spacing: 'equal', clockwise: false, points: false },
  },
  'layers.geom': { host, previous: outputsOf('patch.tese'), inputPrimitive: 'triangles', rasterizer: {} },
  'surface.frag': {
    host,
    previous: outputsOf('transform.vert'),
    textures: [
      { type: '2d', kind: 'float' },
      { type: '2dArray', kind: 'float' },
      { type: 'buffer', kind: 'sint' },
    ],
    fragment: {
      colorTargets: ['float', 'uint'],
      alphaTest: { comparison: 'greater', reference: 0.25 },
      flipHeight: 720,
    },
  },
  'batch.frag': {
    host,
    previous: outputsOf('transform.vert'),
    textures: [{ type: '2d', kind: 'float' }, undefined, { type: '2d', kind: 'float' }],
    fragment: { colorTargets: ['float'] },
  },
  'buffers.comp': { host, compute },
  'histogram.comp': { host, compute },
  'images.comp': {
    host,
    compute,
    images: [
      { type: '2d', kind: 'float', format: 'rgba8' },
      { type: '2dArray', kind: 'float' },
      { type: '2d', kind: 'uint' },
    ],
  },
};

describe('SPIR-V', () => {
  it.each(Object.keys(STATES))('of %s is valid, whatever the subgroup size', (name) => {
    const program = readProgram(fixture(name));
    for (const subgroupSize of [8, 32, 64]) {
      const { spirv } = compile(program, { ...STATES[name]!, host: { ...host, subgroupSize } });
      expect(() => validate(spirv)).not.toThrow();
    }
  });

  it('is valid whatever texture is bound', () => {
    const program = readProgram(fixture('surface.frag'));
    for (const type of ['1d', '1dArray', '2d', '2dArray', '3d', 'cube', 'cubeArray', 'buffer'] as const) {
      for (const shape of [
        { type, kind: 'float', unnormalized: true },
        { type, kind: 'uint' },
      ] as const) {
        const { spirv } = compile(program, { ...STATES['surface.frag']!, textures: [shape, shape, shape] });
        expect(() => validate(spirv)).not.toThrow();
      }
    }
  });

  it('that fills rectangles is valid', () => {
    expect(() => validate(compileRectangleFiller(outputsOf('transform.vert')).spirv)).not.toThrow();
  });

  it('names the features that it needs', () => {
    const { features } = compile(readProgram(fixture('layers.geom')), STATES['layers.geom']!);
    expect(features).toContain('geometryShader');
    expect(compile(readProgram(fixture('transform.vert')), STATES['transform.vert']!).features).toEqual([
      'shaderClipDistance',
    ]);
  });
});

// The places are those of deko3d's own constant buffer, in bank 0. Uniform buffers start at bank 2.
describe('resources', () => {
  it('of a vertex program', () => {
    const program = readProgram(fixture('transform.vert'));
    expect(program.resources.constantBuffers).toEqual([{ binding: 0, bank: 2, size: 0x10000 }]);
    expect(program.vertexInputs).toBe(0b11);
    expect(program.writesPointSize).toBe(true);
    expect(program.resources.runawayBinding).toBeUndefined();
  });

  it('of a fragment program', () => {
    const { resources, colorOutputs } = readProgram(fixture('surface.frag'));
    expect(resources.textures).toMatchObject([
      { handle: [{ bank: TEXTURE_BANK, offset: 0x690 }], filtered: true, compares: false },
      { handle: [{ bank: TEXTURE_BANK, offset: 0x694 }], filtered: true, compares: true },
      { handle: [{ bank: TEXTURE_BANK, offset: 0x698 }], filtered: false, compares: false },
    ]);
    expect(colorOutputs).toBe(0b11);
  });

  it('of a program with an array of samplers', () => {
    const { textures } = readProgram(fixture('batch.frag')).resources;
    expect(textures.slice(0, 4).map(({ handle }) => handle)).toEqual(
      [0x698, 0x69c, 0x6a0, 0x6a4].map((offset) => [{ bank: 0, offset }]),
    );
  });

  it('of compute programs', () => {
    expect(readProgram(fixture('histogram.comp')).resources).toMatchObject({
      globalBuffers: [
        { binding: 1, pointer: { bank: 0, offset: 0x140 }, written: false },
        { binding: 2, pointer: { bank: 0, offset: 0x150 }, written: true },
      ],
      runawayBinding: 3,
      bindingCount: 4,
    });
    expect(readProgram(fixture('images.comp')).resources.images).toMatchObject([
      { handle: [{ offset: 0x120 }], read: true, written: false, rawBytes: 4 },
      { handle: [{ offset: 0x124 }], read: false, written: true, rawBytes: undefined },
      { handle: [{ offset: 0x128 }], read: true, written: true, rawBytes: 4 },
    ]);
  });
});

describe('a program', () => {
  it('keeps its hash when it moves, and not when it changes', () => {
    const words = fixtureWords('images.comp');
    const { hash, ranges } = readProgram(fixture('images.comp'));
    const moved = readProgram({ ...fixture('images.comp', [0n, 0n, 0n, 0n, ...words]), offset: 32 });
    expect(moved.hash).toBe(hash);
    expect(moved.ranges).toEqual([{ offset: 32, size: ranges[0]!.size }]);
    expect(readProgram(fixture('images.comp', words.with(1, words[1]! ^ 8n))).hash).not.toBe(hash);
  });

  it('is refused if it writes a viewport mask', () => {
    const words = fixtureWords('transform.vert');
    expect(() => readProgram(fixture('transform.vert', words.with(15, words[15]! | (1n << 56n))))).toThrow(
      'Viewport masks',
    );
  });

  it('is refused with the header of another stage', () => {
    expect(() => readProgram({ ...fixture('transform.vert'), stage: 'fragment' })).toThrow(
      'A fragment program has the header of a vertex stage, at offset 0x30',
    );
  });

  it.each(Object.keys(STATES))('damaged from %s gives valid SPIR-V or a ShaderError', (name) => {
    const words = fixtureWords(name);
    const flips = fc.array(fc.tuple(fc.nat(words.length - 1), fc.bigInt(0n, 63n)), { minLength: 1, maxLength: 12 });
    let compiled = 0;
    const check = fc.property(flips, (damage) => {
      const source = fixture(
        name,
        damage.reduce((all, [at, bit]) => all.with(at, all[at]! ^ (1n << bit)), words),
      );
      disassemble(source);
      try {
        validate(compile(readProgram(source), STATES[name]!).spirv);
        compiled++;
      } catch (error) {
        if (!(error instanceof ShaderError)) throw error;
      }
    });
    fc.assert(check, { seed: 1, numRuns: 15 });
    expect(compiled).toBeGreaterThan(0);
  });
});

it.each(['transform.vert', 'patch.tesc', 'patch.tese', 'layers.geom', 'surface.frag', 'images.comp'])(
  'every instruction with random fields gives valid SPIR-V or a ShaderError, in the stage of %s',
  (name) => {
    const header = name.endsWith('.comp') ? [] : fixtureWords(name).slice(0, 16);
    const shapes = (['2d', '3d', 'cubeArray', '1dArray', 'buffer'] as const).map(
      (type) => ({ type, kind: 'float' }) as const,
    );
    const many = Array.from({ length: 100 }, () => shapes).flat();
    const state = { ...STATES[name]!, textures: many, images: many };
    const [, nop, exit] = assemble([['NOP'], ['EXIT']]);
    // Stores keep the instructions' results in use.
    const keep = (word: bigint) => assemble([['STL', { d: Number(word & 0xffn), size: '64' }]])[1]!;
    const build = (words: bigint[]) =>
      compile(
        readProgram(
          fixture(name, [...header, ...words.flatMap((word) => [0n, word, keep(word), nop!]), 0n, exit!, 0n, 0n]),
        ),
        state,
      );

    const noise = fc.sample(fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)), { seed: 1, numRuns: TRIES * STRAIGHT.length });
    const accepted = noise
      .map((bits, index) => {
        const { opcode, mask } = STRAIGHT[index % STRAIGHT.length]!;
        return (bits & ~(BigInt(mask) << 48n)) | (BigInt(opcode) << 48n);
      })
      .filter((word) => {
        try {
          return build([word]);
        } catch (error) {
          if (error instanceof ShaderError) return false;
          throw error;
        }
      });
    expect(accepted.length).toBeGreaterThan(STRAIGHT.length);
    expect(() => validate(build(accepted).spirv)).not.toThrow();
  },
);
