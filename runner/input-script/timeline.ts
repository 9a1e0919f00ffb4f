// Turns the script's order and timing into the kernel's steps.
//
// Nobody knows beforehand when a frame comes, so frames and times cannot be sorted together. The script is therefore
// a chain of stretches, each counted in one unit. Within a stretch, lines may overlap and come in any order.
import { MILLISECOND } from '#horizon/time';
import type { InputStep, UserAction } from '#proto/input';
import { ScriptError } from './script-error';

export type Action = NonNullable<UserAction['action']>;

type Unit = 'frames' | 'time';

export interface Span {
  unit: Unit;
  /** Frames, or nanoseconds. */
  amount: number;
}

interface Stretch {
  unit: Unit;
  /** Whether it counts from the start of the run, or from the end of the stretch before. */
  isAbsolute: boolean;
  /** The text whose appearance starts it, in place of the end of the stretch before. */
  awaitedText?: string;
  events: { position: number; action?: Action; directive?: InputStep['directive'] }[];
}

/** Long enough for a program that polls once a frame to notice. */
const BEATS: Record<Unit, number> = { frames: 2, time: 100 * MILLISECOND };

const MAX_ACTIONS = 200_000;
const MAX_POSITIONS: Record<Unit, number> = { frames: 2 ** 32 - 1, time: Number.MAX_SAFE_INTEGER };

function stepsOf({ unit, isAbsolute, awaitedText, events }: Stretch): InputStep[] {
  const sorted = events.toSorted((a, b) => a.position - b.position);
  const steps = sorted.map(({ position, action, directive }, index): InputStep => {
    const delay = position - (sorted[index - 1]?.position ?? 0);
    const trigger: InputStep['trigger'] = isAbsolute
      ? { $case: unit === 'frames' ? 'atFrame' : 'atTimeNs', value: position }
      : { $case: unit === 'frames' ? 'afterFrames' : 'afterNs', value: delay };
    return { trigger, action: { action }, directive };
  });
  if (awaitedText === undefined) return steps;
  return [
    { trigger: { $case: 'onText', value: { text: awaitedText, limitNs: 0 } }, action: undefined, directive: undefined },
    ...steps,
  ];
}

export class Timeline {
  private stretch: Stretch = { unit: 'frames', isAbsolute: true, events: [] };
  private readonly stretches = [this.stretch];
  private position = 0;
  /** The unit of the last `at` or `wait`. */
  private beatUnit: Unit = 'frames';
  private isPauseDue = false;
  /** How far the earlier stretches are known to have come. */
  private readonly passed: Record<Unit, number> = { frames: 0, time: 0 };
  private actionCount = 0;

  /** How long a press lasts where the script does not say. */
  get beat(): Span {
    return { unit: this.beatUnit, amount: BEATS[this.beatUnit] };
  }

  at({ unit, amount }: Span): void {
    if (unit !== this.stretch.unit || !this.stretch.isAbsolute) this.beginStretch(unit, true);
    if (amount < this.passed[unit]) {
      throw new ScriptError(`that ${unit === 'frames' ? 'frame' : 'time'} has passed by the end of the lines before`);
    }
    this.position = amount;
    this.beatUnit = unit;
    this.isPauseDue = false;
  }

  wait(span: Span): void {
    this.advance(span);
    this.beatUnit = span.unit;
    this.isPauseDue = false;
  }

  advance({ unit, amount }: Span): void {
    if (unit !== this.stretch.unit)
      this.beginStretch(unit, this.position === 0 && this.stretches.length === 1 && this.stretch.isAbsolute);
    this.position += amount;
    if (this.position > MAX_POSITIONS[unit]) throw new ScriptError('the script lasts too long');
  }

  add(...actions: Action[]): void {
    if (this.isPauseDue) this.advance(this.beat);
    this.isPauseDue = false;
    this.actionCount += actions.length;
    if (this.actionCount > MAX_ACTIONS) throw new ScriptError(`the script has more than ${MAX_ACTIONS} actions`);
    for (const action of actions) this.stretch.events.push({ position: this.position, action });
  }

  direct(directive: InputStep['directive']): void {
    this.add();
    this.stretch.events.push({ position: this.position, directive });
  }

  waitForText(text: string): void {
    this.add();
    this.beginStretch(this.stretch.unit, false);
    this.stretch.awaitedText = text;
  }

  /** Goes on from whenever the steps before have ended, in beats of time, which any program lives through. */
  continueFromNow(): void {
    this.beginStretch('time', false);
    this.beatUnit = 'time';
  }

  /** Leaves a beat before the next action, unless the script times that itself, so that two presses stay two. */
  pause(): void {
    this.isPauseDue = true;
  }

  toSteps(): InputStep[] {
    return this.stretches.flatMap(stepsOf);
  }

  private beginStretch(unit: Unit, isAbsolute: boolean): void {
    const ended = this.stretch;
    const end = ended.events.reduce((latest, { position }) => Math.max(latest, position), 0);
    // A wait that no action follows still has to be waited out.
    if (this.position > end) ended.events.push({ position: this.position });
    this.passed[ended.unit] = Math.max(this.position, end) + (ended.isAbsolute ? 0 : this.passed[ended.unit]);
    this.stretch = { unit, isAbsolute, events: [] };
    this.stretches.push(this.stretch);
    this.position = 0;
  }
}
