import type { FieldName } from './encoding';
import { BUNDLE_SIZE, type CodeReader } from './code-reader';
import { formatWord, Instruction, INSTRUCTION_SIZE, PREDICATE_NEGATED, PT, RZ } from './instruction';

/** Fields that show as part of an operand. */
const DECORATIONS = /^(neg|abs|not|short|isShort)[ABC]$|^(offset|location)$/;
/** Values that go without saying. */
const DEFAULTS = new Set([
  'RN',
  'M1',
  'H1_H0',
  'W',
  'NS',
  'C',
  'IA',
  'AUTO',
  'CENTER',
  'test F',
  'condition T',
  'lanes 15',
]);

const hex = (value: number): string => `${value < 0 ? '-' : ''}0x${Math.abs(value).toString(16)}`;
const register = (index: number): string => (index === RZ ? 'RZ' : `R${index}`);

function predicate(code: number): string {
  const index = code & ~PREDICATE_NEGATED;
  return `${code & PREDICATE_NEGATED ? '!' : ''}P${index === PT ? 'T' : index}`;
}

function immediate(instruction: Instruction, float: boolean): string {
  if (!float) return hex(instruction.immediate('integer') | 0);
  const bytes = Buffer.alloc(8);
  bytes.writeUInt32BE(instruction.immediate('float'));
  return String(instruction.name.startsWith('D') ? bytes.readDoubleBE() : Number(bytes.readFloatBE().toPrecision(8)));
}

function plainSource(instruction: Instruction, name: 'a' | 'b' | 'c', float: boolean): string {
  const operand = instruction.operand(name);
  switch (operand.kind) {
    case 'register':
      return register(operand.index);
    case 'constant':
      return `c[${hex(operand.bank)}][${hex(operand.offset)}]`;
    case 'immediate':
      return immediate(instruction, float);
    case 'short':
      return hex(operand.value);
  }
}

function source(instruction: Instruction, name: 'a' | 'b' | 'c', float = false): string {
  const has = (modifier: string): boolean => instruction.flag(`${modifier}${name.toUpperCase()}` as FieldName);
  const text = plainSource(instruction, name, float);
  return `${has('neg') ? '-' : ''}${has('not') ? '~' : ''}${has('abs') ? `|${text}|` : text}`;
}

function formatOperand(instruction: Instruction, token: string): string {
  switch (token) {
    case 'a':
    case 'b':
    case 'c':
      return source(instruction, token);
    case 'f':
      return source(instruction, 'b', true);
    case 'd':
      return register(instruction.register('d'));
    case 'd2':
      return register(instruction.field(token));
    case 'p':
    case 'q':
    case 's':
    case 'u':
    case 'v':
      return predicate(instruction.field(token));
    case '[]': {
      const offset = instruction.name === 'IPA' ? instruction.field('offset') : instruction.signedField('offset');
      return `[${source(instruction, 'a')}${offset < 0 ? '' : '+'}${hex(offset)}]`;
    }
    case 'label':
      return hex(instruction.target);
    default:
      return hex(instruction.field(token as FieldName));
  }
}

export function formatInstruction(instruction: Instruction): string {
  const tokens = instruction.encoding.syntax.split(' ').filter(Boolean);
  const modifiers = Object.entries(instruction.encoding.fields).flatMap(([name, field]) => {
    if (tokens.includes(name) || (DECORATIONS.test(name) && !(typeof field === 'object' && field[2]))) return [];
    const value = instruction.field(name as FieldName);
    if (typeof field === 'number') return value ? [name.toUpperCase()] : [];
    const choice = field[2]?.[value];
    if (choice === undefined)
      return value && !DEFAULTS.has(`${name} ${value}`) ? [`${name.toUpperCase()}=${value}`] : [];
    return DEFAULTS.has(choice) || DEFAULTS.has(`${name} ${choice}`) ? [] : [choice];
  });
  const guard = instruction.guard === PT ? '' : `@${predicate(instruction.guard)} `;
  const operands = tokens.map((token) => formatOperand(instruction, token)).join(', ');
  return `${guard}${[instruction.name, ...modifiers].join('.')} ${operands}`.trimEnd();
}

/** Lists every instruction of the bundles that the reader has fetched. */
export function listCode(reader: CodeReader): string[] {
  const lines: string[] = [];
  for (const [start, bundle] of [...reader.bundles].sort(([first], [second]) => first - second)) {
    for (let at = INSTRUCTION_SIZE; at < BUNDLE_SIZE; at += INSTRUCTION_SIZE) {
      const word = bundle.readBigUInt64LE(at);
      const instruction = Instruction.decode(word, start + at);
      const text = instruction ? formatInstruction(instruction) : '(unknown)';
      lines.push(`${(start + at).toString(16).padStart(6, '0')}  ${formatWord(word)}  ${text}`);
    }
  }
  return lines;
}
