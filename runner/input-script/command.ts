import type { Action, Span, Timeline } from './timeline';
import type { Words } from './words';

/** A line, from just after the command's name. */
export interface Line {
  words: Words;
  timeline: Timeline;
  /** From 0. */
  player: number;
  /** What paths in the script are relative to. */
  folder: string;
}

export type Command = (line: Line) => void;

const MAX_REPEATS = 1000;

export function optionalSpan({ words }: Line): Span | undefined {
  if (!words.accept('for')) return undefined;
  if (Number.parseFloat(words.next ?? '') === 0) throw words.expected('a length above 0');
  return words.span();
}

/** Does something and undoes it after a while. */
export function stroke(timeline: Timeline, start: Action[], end: Action[], span = timeline.beat): void {
  timeline.add(...start);
  timeline.advance(span);
  timeline.add(...end);
  timeline.pause();
}

/** A stroke whose line may end with `for SPAN` and `N times`. */
export function tap(line: Line, start: Action[], end: Action[]): void {
  const span = optionalSpan(line);
  for (let left = line.words.repeats(MAX_REPEATS); left > 0; left--) stroke(line.timeline, start, end, span);
}

/** Does something that lasts, unless the line ends with `for SPAN`. */
export function hold(line: Line, start: Action[], end: Action[]): void {
  const span = optionalSpan(line);
  if (span) stroke(line.timeline, start, end, span);
  else line.timeline.add(...start);
}
