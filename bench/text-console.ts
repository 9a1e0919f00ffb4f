// What reading the text console adds to a frame, beside the hash and copy that every new frame costs.
import { Present } from '#proto/gpu';
import { Screen } from '../gpu-core/frames/screen';
import type { Benchmark, Figure } from './benchmark';

const [WIDTH, HEIGHT, CELL] = [1280, 720, 16];
const RGBA_8888 = 0x00532120;
const FRAMES = 200;
const GLYPH_ROWS = Uint16Array.from({ length: 256 * CELL }, (_, at) => (at < 33 * CELL ? 0 : (at * 40503) >> 3));
const FONT = { glyphs: new Uint8Array(GLYPH_ROWS.buffer), glyphSize: CELL, cellSize: CELL, firstCode: 0 };

type Painter = (x: number, y: number, frame: number) => number;

function text(x: number, y: number, frame: number): number {
  const letter = 0x61 + ((Math.floor(x / CELL) + frame) % 26);
  return (GLYPH_ROWS[letter * CELL + (y % CELL)] ?? 0) & (0x8000 >> (x % CELL)) ? 0xffffff : 0;
}

const SCENES: Record<string, Painter> = {
  'an unchanged frame': (x, y) => text(x, y, 0),
  'a picture': (x, y, frame) => x * y + frame,
  'a frame of one colour': (_x, _y, frame) => frame,
  'a screen full of new text': text,
};

function measure(name: string, paint: Painter, rounds: number): Figure {
  const crop = { left: 0, top: 0, right: WIDTH, bottom: HEIGHT };
  const frame = Present.create({ width: WIDTH, height: HEIGHT, pitch: 4 * WIDTH, colorFormat: RGBA_8888, crop });
  const buffers = [0, 1].map((index) => {
    const pixels = new Uint32Array(WIDTH * HEIGHT).map((_, at) => paint(at % WIDTH, Math.floor(at / WIDTH), index));
    return new Uint8Array(pixels.buffer);
  });
  const screen = new Screen();
  screen.console.setFonts([FONT]);
  const [reading, presenting]: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    let [readMs, presentMs] = [0, 0];
    for (let count = 0; count < FRAMES; count += buffers.length) {
      for (const buffer of buffers) {
        const start = performance.now();
        screen.present(frame, buffer);
        const presented = performance.now();
        screen.text();
        presentMs += presented - start;
        readMs += performance.now() - presented;
      }
    }
    reading.push(readMs / FRAMES);
    presenting.push(presentMs / FRAMES);
  }
  return {
    label: `Look for text in ${name}`,
    unit: 'ms',
    atoll: reading,
    peer: { name: 'presenting it', values: presenting },
  };
}

export const textConsole: Benchmark = {
  name: 'text-console',
  run: async (rounds) => Object.entries(SCENES).map(([name, paint]) => measure(name, paint, rounds)),
};
