// The public types of the library. This file imports nothing, so that it compiles in any project.
/// <reference lib="esnext.disposable" />

export type Outcome = 'exited' | 'stopped' | 'crashed' | 'failed' | 'timeout' | 'deadlock' | 'error';

/** result.json, which docs/running.md describes. */
export interface RunResult {
  version: number;
  outcome: Outcome;
  cause: string;
  detail: string;
  frames: number;
  guestTimeMs: number;
  wallTimeMs: number;
  processes: Record<string, number>;
  restarts: Record<string, number>;
  unimplemented: string[];
  digest: string;
  threads: { id: number; processId: number; state: string; location: string }[];
  faults: { rule: string; matched: number; fired: number }[];
  leaks: string[];
  awaitedText?: string | undefined;
  warnings: string[];
  reports: Record<string, unknown>;
}

type Scalar = string | number | boolean;

/** The flags of `atoll run`, without their dashes. A list repeats a flag. */
export interface Settings {
  seed?: number;
  date?: string;
  timezone?: string;
  language?: string;
  firmware?: string;
  docked?: boolean;
  net?: 'off' | 'local' | 'host';
  [flag: string]: Scalar | Scalar[] | undefined;
}

export interface LaunchOptions {
  args?: string[];
  settings?: Settings;
  /** A folder, or host files by their paths on the card. They are copied. */
  sd?: string | Record<string, string>;
  faults?: string[];
  /** The run folder; a new one in atoll-runs/ by default. */
  out?: string;
  /** In wall time, for the whole run, as in `30s`. The default is `5m`. */
  timeout?: string;
}

export interface Screenshot {
  /** A PNG file in the run folder. */
  path: string;
  width: number;
  height: number;
  /** Red, green and blue. */
  pixel(x: number, y: number): [number, number, number];
}

/**
 * A running program. It stands still between calls, so a test gives the same run however slow the host is. Times are
 * guest time, as in `500ms`. A call rejects if the run ends before it is done.
 */
export interface App extends AsyncDisposable {
  readonly runFolder: string;
  /** The host folder that is the SD card. */
  readonly sd: string;
  /** All that the guest has printed. */
  readonly output: string;
  /** As in `A` or `L+R`. */
  press(buttons: string): Promise<void>;
  /** Plays lines of an input script, from now. */
  perform(script: string): Promise<void>;
  /** A time, or a count such as `10 frames`. */
  wait(span: string): Promise<void>;
  /** Also finds text that was printed since the text last waited for. The default limit is `30s`. */
  waitForText(text: string, options?: { limit?: string }): Promise<void>;
  screenshot(name?: string): Promise<Screenshot>;
  addFault(rule: string): void;
  removeFault(rule: string): void;
  /** Lets the program run to its end. */
  finish(): Promise<RunResult>;
  /** Stops it, if it has not ended. */
  close(): Promise<RunResult>;
}
