// The touch screen and the mouse.
import { MAX_TOUCHES, MouseButton, SCREEN_HEIGHT, SCREEN_WIDTH } from '#horizon/sysmodules/hid/pointers';
import { SECOND } from '#horizon/time';
import { MouseChange, type ScreenPoint } from '#proto/input';
import { hold, optionalSpan, tap, type Command, type Line } from './command';
import type { Action } from './timeline';
import type { Words } from './words';

const DEFAULT_SWIPE_BEATS = 5;
const MOVE_PERIOD = SECOND / 60;
const MAX_SWIPE_MOVES = 600;
const MAX_NOTCHES = 100;

function point(words: Words): ScreenPoint {
  return { x: words.integer('x', 0, SCREEN_WIDTH - 1), y: words.integer('y', 0, SCREEN_HEIGHT - 1) };
}

function touch(finger: number, position?: ScreenPoint): Action[] {
  return [{ $case: 'touch', value: { finger, position } }];
}

function mouse(change: Partial<MouseChange>): Action[] {
  return [{ $case: 'mouse', value: MouseChange.create(change) }];
}

function mouseButton({ words }: Line): number {
  return words.maybe(MouseButton) ?? MouseButton.Left;
}

function swipe(line: Line): void {
  const { words, timeline } = line;
  const from = point(words);
  words.accept('to');
  const to = point(words);
  const { beat } = timeline;
  const { unit, amount } = optionalSpan(line) ?? { ...beat, amount: beat.amount * DEFAULT_SWIPE_BEATS };
  const moves = Math.min(MAX_SWIPE_MOVES, unit === 'frames' ? amount : Math.ceil(amount / MOVE_PERIOD));
  const along = (start: number, end: number, move: number): number =>
    Math.round(start + ((end - start) * move) / moves);

  timeline.add(...touch(0, from));
  for (let move = 1; move <= moves; move++) {
    timeline.advance({ unit, amount: along(0, amount, move) - along(0, amount, move - 1) });
    timeline.add(...touch(0, { x: along(from.x, to.x, move), y: along(from.y, to.y, move) }));
  }
  timeline.advance(beat);
  timeline.add(...touch(0));
  timeline.pause();
}

export const POINTER_COMMANDS: Record<string, Command> = {
  touch: (line) => tap(line, touch(0, point(line.words)), touch(0)),
  swipe,
  finger(line) {
    const finger = line.words.integer('a finger', 1, MAX_TOUCHES) - 1;
    if (line.words.accept('up')) line.timeline.add(...touch(finger));
    else hold(line, touch(finger, point(line.words)), touch(finger));
  },
  mouse: ({ words, timeline }) => timeline.add(...mouse({ position: point(words) })),
  click(line) {
    const button = mouseButton(line);
    tap(line, mouse({ press: button }), mouse({ release: button }));
  },
  'mouse-down': (line) => line.timeline.add(...mouse({ press: mouseButton(line) })),
  'mouse-up': (line) => line.timeline.add(...mouse({ release: mouseButton(line) })),
  wheel({ words, timeline }) {
    timeline.add(...mouse({ wheel: words.integer('notches', -MAX_NOTCHES, MAX_NOTCHES) }));
    timeline.pause();
  },
};
