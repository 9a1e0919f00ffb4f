// A sysmodule's side of the turns that proto/atoll/v1/sysmodule.proto describes.
//
// A turn ends when all promise callbacks have run and no held promise is pending. A handler that is still waiting by
// then has deferred its request. Effects exist only within a turn, so anything that the host's own timing decides
// must come in through `enter`.
import { Result, SUCCESS } from '#horizon/result';
import type { Answer, Effect, Question, SysmoduleMessage } from '#proto/sysmodule';

export class Turns {
  /** The guest's time, in nanoseconds. */
  now = 0;
  private effects: Effect[] | undefined;
  private held = 0;
  private outsideWaits = 0;
  private readonly arrivals: (() => void)[] = [];
  private readonly questions = new Map<number, (answer: Answer) => void>();
  private lastId = -1;
  private isOver = false;

  constructor(private readonly send: (message: SysmoduleMessage['message']) => void) {}

  /** An id for something that this side creates. They are odd; the kernel's are even. */
  nextId(): number {
    return (this.lastId += 2);
  }

  begin(now: number): void {
    this.now = now;
    this.effects = [];
  }

  endWhenIdle(): void {
    // A tick that a microtask asks for comes after every other microtask.
    queueMicrotask(() => process.nextTick(() => this.end()));
  }

  /** Drops whatever the finished run's leftovers go on to do. */
  retire(): void {
    this.isOver = true;
  }

  emit(effect: Effect['effect']): void {
    if (this.effects) this.effects.push({ effect });
    else if (!this.isOver) throw new Error(`${effect?.$case} came outside a turn: use hold, outside or enter`);
  }

  /** Runs code whose failure is Atoll's fault, and reports that instead of dying of it. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    const value = error instanceof Error ? (error.stack ?? error.message) : String(error);
    this.emit({ $case: 'internalError', value });
  }

  /** Rejects with the answer's Result, if that is not success. */
  async ask(question: Question['question']): Promise<Answer> {
    const id = this.nextId();
    this.emit({ $case: 'question', value: { id, question } });
    const answer = await new Promise<Answer>((resolve) => this.questions.set(id, resolve));
    if (answer.result !== SUCCESS) throw Result.of(answer.result);
    return answer;
  }

  deliverAnswer(answer: Answer): void {
    this.questions.get(answer.id)?.(answer);
    this.questions.delete(answer.id);
  }

  hold<T>(promise: Promise<T>): Promise<T> {
    this.held++;
    return promise.finally(() => {
      if (--this.held === 0) this.endWhenIdle();
    });
  }

  enter(arrival: () => void): void {
    if (!this.isOver && this.arrivals.push(arrival) === 1) this.send({ $case: 'wake', value: {} });
  }

  admitArrivals(): void {
    for (const arrival of this.arrivals.splice(0)) this.guard(arrival);
  }

  expectOutside(): () => void {
    let isWaiting = true;
    this.outsideWaits++;
    return () => {
      if (isWaiting) this.outsideWaits--;
      isWaiting = false;
    };
  }

  private end(): void {
    if (!this.effects || this.held > 0) return;
    const value = { effects: this.effects, waitingOutside: this.outsideWaits > 0 };
    this.effects = undefined;
    this.send({ $case: 'result', value });
  }
}
