import type { InputStep, UserAction } from '#proto/input';
import type { Clock, Timer } from '../threads/clock';

type Listener = (action: UserAction) => void;
export type Directive = NonNullable<InputStep['directive']>;

/** How much output a wait for text can look back on. */
const MAX_UNREAD_LENGTH = 1 << 20;

/** Plays the input script, and hands what the user does to the sysmodules that listen. */
export class Input {
  /** Whether the latest wait for text ran out of time. */
  hasMissedText = false;
  private readonly history: UserAction[] = [];
  private readonly listeners: Listener[] = [];
  private readonly steps: InputStep[] = [];
  /** Plays what a person does while the script runs. */
  private beside: Input | undefined;
  private next = 0;
  private frames = 0;
  /** The output since the text that was last waited for. */
  private unread = '';
  /** What the next step waits for. */
  private awaited: { frame?: number; text?: string; timer?: Timer | undefined } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly obey: (directive: Directive) => void,
  ) {}

  get awaitedText(): string | undefined {
    return this.awaited?.text;
  }

  /** They follow those that are still to be played. */
  play(steps: readonly InputStep[]): void {
    for (const step of steps) this.steps.push(step);
    if (!this.awaited) this.playDueSteps();
  }

  /** They wait only for others that were played this way, and not for the script. */
  playBeside(steps: readonly InputStep[]): void {
    if (!this.beside) {
      this.beside = new Input(this.clock, this.obey);
      this.beside.frames = this.frames;
      this.beside.listen((action) => this.perform(action));
    }
    this.beside.play(steps);
  }

  /** A sysmodule that boots late first hears what it has missed. */
  listen(listener: Listener): void {
    this.history.forEach(listener);
    this.listeners.push(listener);
  }

  perform(action: UserAction): void {
    this.history.push(action);
    for (const listener of this.listeners) listener(action);
  }

  framePresented(): void {
    this.beside?.framePresented();
    if (++this.frames >= (this.awaited?.frame ?? Infinity)) this.resume();
  }

  hear(output: string): void {
    this.beside?.hear(output);
    const searched = Math.max(0, this.unread.length - (this.awaited?.text?.length ?? 0));
    this.unread += output;
    if (this.awaited?.text !== undefined && this.read(this.awaited.text, searched)) this.resume();
    if (this.unread.length > 2 * MAX_UNREAD_LENGTH) this.unread = this.unread.slice(-MAX_UNREAD_LENGTH);
  }

  private read(text: string, from = 0): boolean {
    const index = this.unread.indexOf(text, from);
    this.hasMissedText = index < 0;
    if (index >= 0) this.unread = this.unread.slice(index + text.length);
    return index >= 0;
  }

  private resume(): void {
    this.clock.cancel(this.awaited?.timer);
    this.awaited = undefined;
    this.playStep();
    this.playDueSteps();
  }

  private playStep(): void {
    const { action, directive } = this.steps[this.next++] ?? {};
    if (action?.action) this.perform(action);
    if (directive) this.obey(directive);
  }

  private playDueSteps(): void {
    for (let step = this.steps[this.next]; step; step = this.steps[this.next]) {
      this.awaited = this.waitFor(step.trigger);
      if (this.awaited) return;
      this.playStep();
    }
  }

  /** Undefined for a trigger that is due. */
  private waitFor(trigger: InputStep['trigger']): Input['awaited'] {
    const { now } = this.clock;
    const timerAt = (dueNs: number): Timer => this.clock.at(dueNs, () => this.resume());
    if (trigger?.$case === 'onText') {
      const { text, limitNs } = trigger.value;
      return this.read(text) ? undefined : { text, timer: limitNs ? timerAt(now + limitNs) : undefined };
    }
    if (trigger?.$case === 'atFrame' || trigger?.$case === 'afterFrames') {
      const frame = trigger.value + (trigger.$case === 'atFrame' ? 0 : this.frames);
      return frame > this.frames ? { frame } : undefined;
    }
    const dueNs = trigger ? trigger.value + (trigger.$case === 'atTimeNs' ? 0 : now) : now;
    return dueNs > now ? { timer: timerAt(dueNs) } : undefined;
  }
}
