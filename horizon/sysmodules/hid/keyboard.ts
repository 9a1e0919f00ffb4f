// A USB keyboard with the US layout. Keys are numbered by their USB usage ids.

function numbered(first: number, names: string[]): [string, number][] {
  return names.map((name, index) => [name, first + index]);
}

const FIRST_LETTER = 4;
const FIRST_PUNCTUATION = 44;
const FIRST_FUNCTION_KEY = 58;
const FUNCTION_KEY_COUNT = 12;

export const Key = {
  Enter: 40,
  Escape: 41,
  Backspace: 42,
  Tab: 43,
  Space: 44,
  CapsLock: 57,
  PrintScreen: 70,
  ScrollLock: 71,
  Pause: 72,
  Insert: 73,
  Home: 74,
  PageUp: 75,
  Delete: 76,
  End: 77,
  PageDown: 78,
  Right: 79,
  Left: 80,
  Down: 81,
  Up: 82,
  NumLock: 83,
  Control: 224,
  Shift: 225,
  Alt: 226,
  Gui: 227,
  RightControl: 228,
  RightShift: 229,
  RightAlt: 230,
  RightGui: 231,
} as const;

export const KEY_COUNT = 256;

export const KeyboardModifier = {
  Control: 1 << 0,
  Shift: 1 << 1,
  LeftAlt: 1 << 2,
  RightAlt: 1 << 3,
  Gui: 1 << 4,
  CapsLock: 1 << 8,
  ScrollLock: 1 << 9,
  NumLock: 1 << 10,
} as const;

/** Usage 50 is a key that this layout lacks, hence the gap. */
function characterKeys(alphanumerics: string, punctuation: string): Map<string, number> {
  const keys = new Map([
    ...numbered(FIRST_LETTER, [...alphanumerics]),
    ...numbered(FIRST_PUNCTUATION, [...punctuation]),
  ]);
  keys.delete('\0');
  return keys;
}

const PLAIN_KEYS = characterKeys('abcdefghijklmnopqrstuvwxyz1234567890', " -=[]\\\0;'`,./");
const SHIFTED_KEYS = characterKeys('ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()', ' _+{}|\0:"~<>?');
const CONTROL_KEYS = new Map<string, number>([
  ['\n', Key.Enter],
  ['\t', Key.Tab],
]);

/** Every key that has a name, or a character that it types without Shift. */
export const KEYS_BY_NAME: ReadonlyMap<string, number> = new Map([
  ...PLAIN_KEYS,
  ...Object.entries(Key),
  ...numbered(
    FIRST_FUNCTION_KEY,
    Array.from({ length: FUNCTION_KEY_COUNT }, (_, index) => `F${index + 1}`),
  ),
]);

export function keystrokeOf(character: string): { key: number; isShifted: boolean } | undefined {
  const plain = PLAIN_KEYS.get(character) ?? CONTROL_KEYS.get(character);
  const key = plain ?? SHIFTED_KEYS.get(character);
  return key === undefined ? undefined : { key, isShifted: plain === undefined };
}

/** The printable character that a key types, if any. */
export function characterOf(key: number, isShifted: boolean): string | undefined {
  return [...(isShifted ? SHIFTED_KEYS : PLAIN_KEYS)].find(([, candidate]) => candidate === key)?.[0];
}
