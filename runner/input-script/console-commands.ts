// What a person does to the console as a whole, and to its applets.
import path from 'node:path';
import { AppletKind, Focus } from '#proto/input';
import type { Command, Line } from './command';
import { readTagFile } from './tag-file';
import type { Action } from './timeline';

const APPLETS = {
  keyboard: AppletKind.KEYBOARD,
  controller: AppletKind.CONTROLLER,
  user: AppletKind.USER,
  error: AppletKind.ERROR,
};

const FOCUS = { in: Focus.UNSPECIFIED, out: Focus.COVERED, home: Focus.HOME_MENU };

const MAX_CELSIUS = 127;

function single(parse: (line: Line) => Action): Command {
  return (line) => line.timeline.add(parse(line));
}

export const CONSOLE_COMMANDS: Record<string, Command> = {
  answer: single(({ words }) => {
    const applet = words.oneOf('an applet', APPLETS);
    const isKeyboard = applet === AppletKind.KEYBOARD;
    const text = isKeyboard ? words.maybeQuoted() : undefined;
    const what = isKeyboard ? 'text in double quotes, or a button' : 'a button';
    const cancel = text === undefined && words.oneOf(what, { ok: false, cancel: true });
    return { $case: 'answer', value: { applet, cancel, text } };
  }),
  dock: single(() => ({ $case: 'dock', value: true })),
  undock: single(() => ({ $case: 'dock', value: false })),
  focus: single(({ words }) => ({ $case: 'focus', value: words.oneOf('where the focus goes', FOCUS) })),
  exit: single(() => ({ $case: 'closeProgram', value: true })),
  battery: single(({ words }) => ({ $case: 'batteryPercent', value: words.integer('a percentage', 0, 100) })),
  charger: single(({ words }) => ({ $case: 'charger', value: words.oneOf('a state', { on: true, off: false }) })),
  temperature: single(({ words }) => ({ $case: 'temperatureCelsius', value: words.number('degrees', 0, MAX_CELSIUS) })),
  tag: single(({ words, folder }) => {
    if (words.accept('off')) return { $case: 'removeTag', value: true };
    const file = words.literal('a tag file, or off').replaceAll('\\', '/');
    return { $case: 'placeTag', value: readTagFile(path.resolve(folder, file)) };
  }),
};
