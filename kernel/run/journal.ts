import { Outcome, type ConsoleNotice } from '#proto/console';
import type { Kernel } from '../kernel';

const MAX_OUTPUT_LENGTH = 64 << 20;
const MAX_UNIMPLEMENTED = 1000;
/** It may quote a name of the guest's, and the whole list goes to a watcher in one NATS message. */
const MAX_UNIMPLEMENTED_LENGTH = 500;
const BATCH_LENGTH = 64 << 10;

export type Notify = (notice: ConsoleNotice['notice']) => void;

/** What a run has to tell its user. */
export class Journal {
  readonly unimplemented = new Set<string>();
  /** JSON by name. */
  readonly reports = new Map<string, string>();
  readonly warnings: string[] = [];
  leaks: string[] = [];
  frames = 0;
  private outputLength = 0;
  private unsent = '';
  /** Enough of the latest output to find an awaited text that spans lines. */
  private tail = '';

  constructor(
    private readonly kernel: Kernel,
    private readonly notify: Notify,
    private readonly awaitedText: string | undefined,
  ) {}

  print(line: string): void {
    const text = line.endsWith('\n') ? line : `${line}\n`;
    this.watchFor(text);
    this.kernel.input.hear(text);
    if (this.outputLength > MAX_OUTPUT_LENGTH) return;
    this.outputLength += text.length;
    this.kernel.trace.output(text);
    this.unsent += text;
    if (this.outputLength > MAX_OUTPUT_LENGTH) this.unsent += '[the output has passed 64 MiB; the rest is dropped]\n';
    if (this.unsent.length > BATCH_LENGTH) this.flush();
  }

  noteUnimplemented(text: string): void {
    const what = text.slice(0, MAX_UNIMPLEMENTED_LENGTH);
    if (this.unimplemented.has(what) || this.unimplemented.size >= MAX_UNIMPLEMENTED) return;
    this.unimplemented.add(what);
    this.flush();
    this.notify({ $case: 'unimplemented', value: what });
  }

  flush(): void {
    if (this.unsent) this.notify({ $case: 'output', value: this.unsent });
    this.unsent = '';
  }

  reportProgress(): void {
    this.notify({ $case: 'progress', value: { timeNs: this.kernel.clock.now, frames: this.frames } });
  }

  reportPause(): void {
    this.flush();
    this.notify({ $case: 'paused', value: { hasMissedText: this.kernel.input.hasMissedText } });
  }

  private watchFor(text: string): void {
    if (this.awaitedText === undefined) return;
    const recent = this.tail + text;
    this.tail = recent.slice(-this.awaitedText.length);
    if (recent.includes(this.awaitedText)) {
      this.kernel.end(Outcome.STOPPED, `the output holds ${JSON.stringify(this.awaitedText)}`);
    }
  }
}
