import { DISABLED_CHARACTERS, KeyboardType, MAX_TEXT_LENGTH } from '#horizon/sysmodules/am/software-keyboard';

export interface TextRules {
  type: number;
  leftSymbol: string;
  rightSymbol: string;
  disabledKeys: number;
  /** Either is no limit unless it is positive. */
  maxLength: number;
  minLength: number;
  allowsNewLine: boolean;
}

/** The text in a software keyboard. It takes only what a person could enter under the program's rules. */
export class TextField {
  text = '';
  cursor = 0;

  constructor(public rules: TextRules) {}

  get isLongEnough(): boolean {
    return this.text.length >= this.rules.minLength;
  }

  /** For the program, whom the rules do not bind. */
  set(text: string): void {
    this.text = text.slice(0, MAX_TEXT_LENGTH);
    this.cursor = this.text.length;
  }

  moveTo(cursor: number): void {
    this.cursor = Math.max(0, Math.min(cursor, this.text.length));
  }

  /** Returns the characters that it refused. */
  type(typed: string): string {
    let refused = '';
    for (const character of typed) {
      if (!this.accepts(character)) {
        refused += character;
        continue;
      }
      this.text = this.text.slice(0, this.cursor) + character + this.text.slice(this.cursor);
      this.cursor += character.length;
    }
    return refused;
  }

  backspace(): void {
    const before = [...this.text.slice(0, this.cursor)].slice(0, -1).join('');
    this.text = before + this.text.slice(this.cursor);
    this.cursor = before.length;
  }

  private accepts(character: string): boolean {
    const { type, leftSymbol, rightSymbol, disabledKeys, maxLength, allowsNewLine } = this.rules;
    const limit = maxLength > 0 ? Math.min(maxLength, MAX_TEXT_LENGTH) : MAX_TEXT_LENGTH;
    if (this.text.length + character.length > limit) return false;
    if (type === KeyboardType.NumberPad) return `0123456789${leftSymbol}${rightSymbol}`.includes(character);
    if (character < ' ') return character === '\n' && allowsNewLine;
    return ![...DISABLED_CHARACTERS].some(([bit, characters]) => disabledKeys & bit && characters.test(character));
  }
}
