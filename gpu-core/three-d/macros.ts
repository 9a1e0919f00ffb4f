// The macro engine: small programs that drivers upload, which turn parameters into methods.
import { GpuFaultKind } from '#proto/gpu';
import { bits } from '../engines/registers';
import { engineError, GpuError } from '../fault';

const MACRO_COUNT = 0x80;
const CODE_WORDS = 0x2000;
const MAX_STEPS = 1 << 23;

const Operation = { Alu: 0, AddImmediate: 1, Merge: 2, ExtractByRegister: 3, ShiftByRegister: 4, Read: 5, Branch: 7 };
const Alu = {
  Add: 0,
  AddWithCarry: 1,
  Subtract: 2,
  SubtractWithBorrow: 3,
  Xor: 8,
  Or: 9,
  And: 10,
  AndNot: 11,
  Nand: 12,
};

/** What happens to a result. Unless a parameter is fetched into the register, the result goes there too. */
const Use = {
  Fetch: 0,
  Move: 1,
  SetMethod: 2,
  FetchAndSend: 3,
  Send: 4,
  FetchAndSetMethod: 5,
  SetMethodAndSendParameter: 6,
  SetMethodAndSendHighBits: 7,
};

export interface MacroTarget {
  read(method: number): number;
  send(method: number, value: number): void;
}

export class Macros {
  readonly code = new Uint32Array(CODE_WORDS);
  readonly starts = new Uint32Array(MACRO_COUNT);
  private readonly registers = new Int32Array(8);
  private parameters: number[] = [];
  private fetched = 0;
  /** The method in its low 12 bits, and above them what is added to it after each send. */
  private address = 0;
  private carry = 0;

  constructor(private readonly target: MacroTarget) {}

  run(index: number, parameters: number[]): void {
    const { code, registers } = this;
    this.parameters = parameters;
    this.fetched = this.address = this.carry = 0;
    registers.fill(0)[1] = this.fetch();
    let position = this.starts[index] ?? 0;
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const word = code[position];
      if (word === undefined) throw engineError(`macro ${index} runs off the end of its memory`);
      if ((word & 7) !== Operation.Branch) this.execute(word);
      else if ((registers[bits(word, 11, 3)] === 0) !== Boolean(bits(word, 4, 1))) {
        // The next instruction runs too, unless the branch annuls it. A branch that is taken cancels its exit.
        if (!bits(word, 5, 1)) this.execute(code[position + 1] ?? 0);
        position += word >> 14;
        continue;
      }
      position++;
      if (bits(word, 7, 1)) return this.execute(code[position] ?? 0);
    }
    throw new GpuError(GpuFaultKind.TIMEOUT, `macro ${index} does not end`);
  }

  private execute(word: number): void {
    const result = this.evaluate(word);
    const use = bits(word, 4, 3);
    const fetches = use === Use.Fetch || use === Use.FetchAndSend || use === Use.FetchAndSetMethod;
    this.registers[bits(word, 8, 3)] = fetches ? this.fetch() : result;
    this.registers[0] = 0;
    if (use === Use.SetMethod || use >= Use.FetchAndSetMethod) this.address = result;
    if (use === Use.Send || use === Use.FetchAndSend) this.send(result);
    else if (use === Use.SetMethodAndSendParameter) this.send(this.fetch());
    else if (use === Use.SetMethodAndSendHighBits) this.send(bits(result, 12, 6));
  }

  private evaluate(word: number): number {
    const a = this.registers[bits(word, 11, 3)] ?? 0;
    const b = this.registers[bits(word, 14, 3)] ?? 0;
    const mask = (1 << bits(word, 22, 5)) - 1;
    switch (word & 7) {
      case Operation.Alu:
        return this.calculate(bits(word, 17, 5), a >>> 0, b >>> 0);
      case Operation.AddImmediate:
        return a + (word >> 14);
      case Operation.Merge:
        return (a & ~(mask << (word >>> 27))) | (((b >>> bits(word, 17, 5)) & mask) << (word >>> 27));
      case Operation.ExtractByRegister:
        return ((b >>> a) & mask) << (word >>> 27);
      case Operation.ShiftByRegister:
        return ((b >>> bits(word, 17, 5)) & mask) << a;
      case Operation.Read:
        return this.target.read(a + (word >> 14));
      default:
        throw engineError('a macro has an unknown instruction, or a branch right after another');
    }
  }

  private calculate(operation: number, a: number, b: number): number {
    if (operation <= Alu.SubtractWithBorrow) {
      const subtracts = operation >= Alu.Subtract;
      const usesCarry = operation === Alu.AddWithCarry || operation === Alu.SubtractWithBorrow;
      const sum = a + (subtracts ? ~b >>> 0 : b) + (usesCarry ? this.carry : Number(subtracts));
      this.carry = Number(sum > 0xffffffff);
      return sum | 0;
    }
    if (operation === Alu.Xor) return a ^ b;
    if (operation === Alu.Or) return a | b;
    if (operation === Alu.And) return a & b;
    if (operation === Alu.AndNot) return a & ~b;
    if (operation === Alu.Nand) return ~(a & b);
    throw engineError(`a macro has the unknown operation ${operation}`);
  }

  private fetch(): number {
    const parameter = this.parameters[this.fetched++];
    if (parameter === undefined) throw engineError('a macro wants more parameters than it was given');
    return parameter;
  }

  private send(value: number): void {
    const method = bits(this.address, 0, 12);
    this.address = (this.address & ~0xfff) | ((method + bits(this.address, 12, 6)) & 0xfff);
    this.target.send(method, value >>> 0);
  }
}
