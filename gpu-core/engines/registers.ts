const scratch = new Uint32Array(1);
const scratchFloat = new Float32Array(scratch.buffer);

export function bits(word: number, shift: number, count: number): number {
  return (word >>> shift) & ((1 << count) - 1);
}

export function floatOf(word: number): number {
  scratch[0] = word;
  return scratchFloat[0] ?? 0;
}

export function wordOf(value: number): number {
  scratchFloat[0] = value;
  return scratch[0] ?? 0;
}

/** A method is a word's index here. */
export const METHOD_COUNT = 0x1000;

/** What an engine's methods were last given. */
export class Registers {
  readonly words = new Uint32Array(METHOD_COUNT);

  get(method: number): number {
    return this.words[method] ?? 0;
  }

  signed(method: number): number {
    return this.get(method) | 0;
  }

  float(method: number): number {
    return floatOf(this.get(method));
  }

  bits(method: number, shift: number, count: number): number {
    return bits(this.get(method), shift, count);
  }

  isOn(method: number, bit = 0): boolean {
    return this.bits(method, bit, 1) === 1;
  }

  /** From two methods, of which the first has the high bits. */
  address(method: number): number {
    return this.bits(method, 0, 8) * 2 ** 32 + this.get(method + 1);
  }

  list(method: number, count: number): number[] {
    const values = [];
    for (let index = 0; index < count; index++) values.push(this.get(method + index));
    return values;
  }
}
