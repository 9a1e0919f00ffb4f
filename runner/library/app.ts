import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { SCREENSHOT_FOLDER } from '#mesh/run-files';
import { Outcome, type Pause } from '#proto/console';
import { InputStep } from '#proto/input';
import type { Console } from '../console/console';
import { parseFault } from '../faults/parse';
import { parseLiveScript } from '../input-script/parse';
import type { Draft } from '../options/group';
import { duration } from '../options/values';
import { execute } from '../run/execute';
import type { App, RunResult, Screenshot } from './types.cjs';

const PAUSE = InputStep.create({ directive: { $case: 'pause', value: true } });
const SHOWN_OUTPUT = 1000;

export class RunningApp implements App {
  readonly runFolder: string;
  readonly sd: string;
  output = '';
  /** Resolves when the program has been loaded. */
  readonly started: Promise<unknown>;
  readonly finished: Promise<RunResult>;
  private onPause: (pause: Pause) => void = () => undefined;
  /** Calls take turns, also when the caller does not await them. */
  private line: Promise<unknown>;
  private hasEnded = false;
  private screenshotCount = 0;

  constructor(
    private readonly console: Console,
    private readonly request: Draft,
    timeoutNs: number,
  ) {
    this.runFolder = request.settings.runFolder;
    this.sd = request.settings.storage?.sdCard ?? '';
    const listener = { output: (text: string) => (this.output += text), paused: (pause: Pause) => this.onPause(pause) };
    // The steps of an `input` setting come with the first call.
    this.finished = execute(console, { request: { ...request, input: [PAUSE] }, timeoutNs, listener }).finally(
      () => (this.hasEnded = true),
    );
    this.line = this.started = this.nextPause('it started');
  }

  press(buttons: string): Promise<void> {
    return this.perform(`press ${buttons}`);
  }

  async perform(script: string): Promise<void> {
    await this.play(parseLiveScript(script), `"${script}" was done`);
  }

  wait(span: string): Promise<void> {
    return this.perform(`wait ${span}`);
  }

  async waitForText(text: string, { limit = '30s' } = {}): Promise<void> {
    const step = InputStep.create({ trigger: { $case: 'onText', value: { text, limitNs: duration(limit) } } });
    const { hasMissedText } = await this.play([step], `it printed ${JSON.stringify(text)}`);
    if (hasMissedText)
      throw new Error(`the program did not print ${JSON.stringify(text)} within ${limit}. ${this.lastWords()}`);
  }

  async screenshot(name = `screenshot-${++this.screenshotCount}`): Promise<Screenshot> {
    await this.perform(`screenshot ${name}`);
    const file = path.join(this.runFolder, SCREENSHOT_FOLDER, `${name.replace(/\.png$/i, '')}.png`);
    if (!existsSync(file)) throw new Error('the program has not presented a frame yet');
    const { width, height, data } = PNG.sync.read(readFileSync(file));
    const pixel = (x: number, y: number): [number, number, number] => {
      if (!(x >= 0 && x < width && y >= 0 && y < height))
        throw new RangeError(`${x},${y} is outside ${width} by ${height}`);
      const offset = 4 * (y * width + x);
      return [data.readUInt8(offset), data.readUInt8(offset + 1), data.readUInt8(offset + 2)];
    };
    return { path: file, width, height, pixel };
  }

  addFault(rule: string): void {
    this.send({ $case: 'addFault', value: parseFault(rule, { allowsAnyPort: this.request.sysmodules.length > 0 }) });
  }

  removeFault(rule: string): void {
    this.send({ $case: 'removeFault', value: rule });
  }

  async finish(): Promise<RunResult> {
    await this.line;
    this.send({ $case: 'play', value: { steps: this.request.input.splice(0) } });
    return this.finished;
  }

  close(): Promise<RunResult> {
    if (!this.hasEnded) this.console.end({ outcome: Outcome.STOPPED, cause: 'it was closed', detail: '' });
    return this.finished;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  /** By the time that the run has ended, the console may be doing another. */
  private send(command: Parameters<Console['send']>[0]): void {
    if (!this.hasEnded) this.console.send(command);
  }

  private play(steps: InputStep[], goal: string): Promise<Pause> {
    const played = this.line.then(() => {
      this.send({ $case: 'play', value: { steps: [...this.request.input.splice(0), ...steps, PAUSE] } });
      return this.nextPause(goal);
    });
    this.line = played.catch(() => undefined);
    return played;
  }

  private nextPause(goal: string): Promise<Pause> {
    return new Promise((resolve, reject) => {
      this.onPause = resolve;
      const complain = ({ outcome, cause, detail }: RunResult): void =>
        reject(new Error(`the run ended as ${outcome} before ${goal}: ${cause}. ${detail || this.lastWords()}`));
      this.finished.then(complain, reject);
    });
  }

  private lastWords(): string {
    return this.output ? `Its output ends:\n${this.output.slice(-SHOWN_OUTPUT)}` : 'It has printed nothing.';
  }
}
