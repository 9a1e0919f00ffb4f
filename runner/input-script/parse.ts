// The input script: each line is a time, a player and a command, any of which may be left out. See docs/input.md.
import path from 'node:path';
import { PLAYER_COUNT } from '#horizon/sysmodules/hid/npad';
import type { InputStep } from '#proto/input';
import { CONSOLE_COMMANDS } from './console-commands';
import { CONTROLLER_COMMANDS } from './controller-commands';
import { readSmallFile } from './files';
import { KEYBOARD_COMMANDS } from './keyboard-commands';
import { POINTER_COMMANDS } from './pointer-commands';
import { RUN_COMMANDS } from './run-commands';
import { ScriptError } from './script-error';
import { decodeFile } from './text';
import { Timeline } from './timeline';
import { Words } from './words';

const FORMAT_VERSION = '1';

const COMMANDS = {
  ...CONTROLLER_COMMANDS,
  ...POINTER_COMMANDS,
  ...KEYBOARD_COMMANDS,
  ...CONSOLE_COMMANDS,
  ...RUN_COMMANDS,
};

const PLAYERS = Object.fromEntries(Array.from({ length: PLAYER_COUNT }, (_, player) => [`p${player + 1}`, player]));

function parseWait(words: Words, timeline: Timeline): void {
  const text = words.accept('for') ? words.maybeQuoted() : undefined;
  if (text === undefined) timeline.wait(words.span());
  else timeline.waitForText(text);
}

function parseLine(words: Words, timeline: Timeline, folder: string): void {
  if (words.accept('version')) {
    if (!words.accept(FORMAT_VERSION)) throw words.expected(`version ${FORMAT_VERSION}, the one that this Atoll reads`);
    return;
  }
  if (words.accept('at')) timeline.at(words.span());
  else if (words.accept('wait')) parseWait(words, timeline);
  if (words.isEmpty) return;

  if (/^p\d+$/.test(words.next ?? '')) {
    const player = words.oneOf('a player', PLAYERS);
    words.oneOf("a controller's command", CONTROLLER_COMMANDS)({ words, timeline, player, folder });
  } else {
    words.oneOf('at, wait or a command', COMMANDS)({ words, timeline, player: 0, folder });
  }
}

function parseLines(text: string, file: string, timeline: Timeline): void {
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    ScriptError.within(`${file}, line ${index + 1}`, () => {
      const words = new Words(line);
      parseLine(words, timeline, path.dirname(file));
      if (!words.isEmpty) throw words.expected('the end of the line');
    });
  });
}

/** `file` names the script in errors, and tag files are found beside it. */
export function parseInputScript(text: string, file: string): InputStep[] {
  const timeline = new Timeline();
  parseLines(text, file, timeline);
  return timeline.toSteps();
}

/** For a program that is already running. The steps last until the program has had time to notice the last. */
export function parseLiveScript(text: string): InputStep[] {
  const timeline = new Timeline();
  timeline.continueFromNow();
  parseLines(text, 'the script', timeline);
  timeline.direct(undefined);
  return timeline.toSteps();
}

export function readInputScript(file: string): InputStep[] {
  return parseInputScript(decodeFile(readSmallFile(file)), file);
}
