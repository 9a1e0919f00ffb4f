// The USB keyboard.
import { Key, KEYS_BY_NAME, keystrokeOf } from '#horizon/sysmodules/hid/keyboard';
import { stroke, tap, type Command, type Line } from './command';
import { ScriptError } from './script-error';
import type { Action } from './timeline';

const KEYS: Record<string, number> = {
  ...Object.fromEntries([...KEYS_BY_NAME].filter(([name]) => name !== ' ')),
  Ctrl: Key.Control,
  Esc: Key.Escape,
  Return: Key.Enter,
};

function keyStroke(keys: number[]): [down: Action[], up: Action[]] {
  return [
    keys.map((key) => ({ $case: 'key', value: { key, down: true } })),
    keys.toReversed().map((key) => ({ $case: 'key', value: { key, down: false } })),
  ];
}

function namedKeys({ words }: Line): [down: Action[], up: Action[]] {
  return keyStroke(words.severalOf('a key', KEYS));
}

export const KEYBOARD_COMMANDS: Record<string, Command> = {
  type({ words, timeline }) {
    const text = words.maybeQuoted();
    if (text === undefined) throw words.expected('text in double quotes');
    for (const character of text) {
      const keystroke = keystrokeOf(character);
      if (!keystroke) {
        throw new ScriptError(`a US keyboard has no key for "${character}"; "answer keyboard" takes any text`);
      }
      stroke(timeline, ...keyStroke(keystroke.isShifted ? [Key.Shift, keystroke.key] : [keystroke.key]));
    }
  },
  key: (line) => tap(line, ...namedKeys(line)),
  'key-down': (line) => line.timeline.add(...namedKeys(line)[0]),
  'key-up': (line) => line.timeline.add(...namedKeys(line)[1]),
};
