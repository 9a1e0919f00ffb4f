// The words of one line, taken from left to right.
import { MILLISECOND, SECOND } from '#horizon/time';
import { ScriptError } from './script-error';
import { checkDecoded } from './text';
import type { Span } from './timeline';

interface Word {
  text: string;
  isQuoted: boolean;
}

/** A comment, text in plain or typographic quotes, a quote that is never closed, or a bare word. */
const TOKEN = /#.*|"((?:[^"\\]|\\.)*)"|“([^”]*)”|(["“])|([^\s,"“#]+)/gs;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)$/;
const AMOUNT = /^(\d+\.?\d*|\.\d+)([a-z]*)$/i;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };

const TIME_UNITS = new Map([
  ...['ms'].map((name) => [name, MILLISECOND] as const),
  ...['s', 'second', 'seconds'].map((name) => [name, SECOND] as const),
  ...['m', 'min', 'minute', 'minutes'].map((name) => [name, 60 * SECOND] as const),
]);
const FRAME_UNITS = ['frame', 'frames'];
const MAX_FRAMES = 1_000_000_000;
const MAX_TIME = 24 * 3600 * SECOND;

function split(line: string): Word[] {
  return [...line.matchAll(TOKEN)].flatMap(([token, plain, typographic, unclosed, bare]): Word[] => {
    if (token.startsWith('#')) return [];
    checkDecoded(token);
    if (unclosed) throw new ScriptError('a quote is not closed');
    const unescaped = plain?.replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape);
    return [{ text: bare ?? unescaped ?? typographic ?? '', isQuoted: bare === undefined }];
  });
}

/** Finds a name in any letter case. */
export function lookUp<T>(choices: Record<string, T>, name: string): T | undefined {
  return Object.entries(choices).find(([candidate]) => candidate.toLowerCase() === name.toLowerCase())?.[1];
}

export class Words {
  private readonly words: Word[];

  constructor(line: string) {
    this.words = split(line);
  }

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  /** The next word in lower case, unless it is quoted. */
  get next(): string | undefined {
    const [word] = this.words;
    return word?.isQuoted ? undefined : word?.text.toLowerCase();
  }

  expected(what: string): ScriptError {
    const [word] = this.words;
    return new ScriptError(`expected ${what}, but ${word ? `found ${JSON.stringify(word.text)}` : 'the line ends'}`);
  }

  skip(): void {
    this.words.shift();
  }

  /** Takes the next word if it is this one. */
  accept(keyword: string): boolean {
    if (this.next !== keyword) return false;
    this.skip();
    return true;
  }

  /** Takes the next word if it is one of these. */
  maybe<T>(choices: Record<string, T>): T | undefined {
    const choice = lookUp(choices, this.next ?? '');
    if (choice !== undefined) this.skip();
    return choice;
  }

  oneOf<T>(what: string, choices: Record<string, T>): T {
    const choice = this.maybe(choices);
    if (choice === undefined) throw this.expected(`${what} (${Object.keys(choices).join(', ')})`);
    return choice;
  }

  /** One or more names, apart or joined with `+`. */
  severalOf<T>(what: string, choices: Record<string, T>): T[] {
    const chosen: T[] = [];
    do {
      const [word] = this.words;
      if (word?.isQuoted) word.isQuoted = false;
      const parts = word?.text.split('+').filter(Boolean) ?? [];
      if (parts.length > 1) this.words.splice(0, 1, ...parts.map((text) => ({ text, isQuoted: false })));
      chosen.push(this.oneOf(what, choices));
    } while (this.accept('+') || !(this.isEmpty || this.next === 'for' || this.isAtRepeat));
    return chosen;
  }

  private get isAtRepeat(): boolean {
    return this.words[1]?.text.toLowerCase() === 'times';
  }

  /** `3 times`, or 1 where the line does not say. */
  repeats(max: number): number {
    if (!this.isAtRepeat) return 1;
    const count = this.integer('a count', 1, max);
    this.skip();
    return count;
  }

  number(what: string, min: number, max: number): number {
    const value = NUMBER.test(this.next ?? '') ? Number(this.next) : NaN;
    if (!(value >= min && value <= max)) throw this.expected(`${what} from ${min} to ${max}`);
    this.skip();
    return value;
  }

  integer(what: string, min: number, max: number): number {
    if (!Number.isInteger(Number(this.next))) throw this.expected(`${what}, a whole number from ${min} to ${max}`);
    return this.number(what, min, max);
  }

  maybeQuoted(): string | undefined {
    return this.words[0]?.isQuoted ? this.words.shift()?.text : undefined;
  }

  /** A word in its own letter case, quoted or not. */
  literal(what: string): string {
    const word = this.words.shift();
    if (!word) throw this.expected(what);
    return word.text;
  }

  /** `10 frames`, `frame 10`, `1.5s` or `500 ms`. */
  span(): Span {
    if (this.accept('frame')) return { unit: 'frames', amount: this.integer('a frame', 0, MAX_FRAMES) };
    const [, digits, attachedUnit] = AMOUNT.exec(this.next ?? '') ?? [];
    const unit = attachedUnit || (this.words[1]?.text.toLowerCase() ?? '');
    const isFrames = FRAME_UNITS.includes(unit);
    const amount = isFrames ? Number(digits) : Math.round(Number(digits) * (TIME_UNITS.get(unit) ?? NaN));
    if (!Number.isInteger(amount)) throw this.expected('whole frames or a time, such as 10 frames, 500ms or 1.5s');
    if (amount > (isFrames ? MAX_FRAMES : MAX_TIME)) throw this.expected(`at most ${isFrames ? MAX_FRAMES : 'a day'}`);
    this.words.splice(0, attachedUnit ? 1 : 2);
    return { unit: isFrames ? 'frames' : 'time', amount };
  }
}
