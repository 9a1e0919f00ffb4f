import type { InputStep, UserAction } from '#proto/input';
import type { Clock } from '../threads/clock';

type Listener = (action: UserAction) => void;

/** Plays the input script, and hands what the user does to the sysmodules that listen. */
export class Input {
  private readonly history: UserAction[] = [];
  private readonly listeners: Listener[] = [];
  private next = 0;
  private frames = 0;
  /** The frame count that the next step waits for. */
  private awaitedFrame = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly steps: readonly InputStep[],
  ) {
    this.playDueSteps();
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
    if (++this.frames >= this.awaitedFrame) this.resume();
  }

  private resume(): void {
    this.awaitedFrame = Infinity;
    this.playStep();
    this.playDueSteps();
  }

  private playStep(): void {
    const action = this.steps[this.next++]?.action;
    if (action) this.perform(action);
  }

  private playDueSteps(): void {
    for (let step = this.steps[this.next]; step; step = this.steps[this.next]) {
      const { $case, value } = step.trigger ?? { $case: 'afterNs', value: 0 };
      if ($case === 'atFrame' || $case === 'afterFrames') {
        const frame = $case === 'atFrame' ? value : this.frames + value;
        if (frame > this.frames) return void (this.awaitedFrame = frame);
      } else {
        const dueNs = $case === 'atTimeNs' ? value : this.clock.now + value;
        if (dueNs > this.clock.now) return void this.clock.at(dueNs, () => this.resume());
      }
      this.playStep();
    }
  }
}
