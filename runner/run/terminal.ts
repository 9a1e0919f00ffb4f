// What a person sees of a run. Standard output carries the guest's output alone.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SECOND } from '#horizon/time';
import type { Progress } from '#proto/console';
import type { RunResult } from './result';

const ERASE_LINE = '\r\x1b[K';

/** A guest may colour its text, and must not be able to command the terminal in any other way. */
function harmless(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replaceAll(/(\x1b\[[\d;]*m)|[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, '$1');
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function shortened(file: string): string {
  const relative = path.relative('.', file);
  return relative.startsWith('..') ? file : relative || '.';
}

export class Terminal {
  private isProgressShown = false;

  output(text: string): void {
    this.eraseProgress();
    process.stdout.write(process.stdout.isTTY ? harmless(text) : text);
  }

  note(text: string): void {
    this.say(`atoll: ${text}`);
  }

  unimplemented(what: string): void {
    this.say(`atoll: unimplemented: ${what}`);
  }

  progress({ timeNs, frames }: Progress): void {
    this.status(`${(timeNs / SECOND).toFixed(1)} s of guest time, ${plural(frames, 'frame')}`);
  }

  /** On a terminal, a line that whatever comes next replaces. */
  status(text: string): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(`${ERASE_LINE}atoll: ${text}`);
    this.isProgressShown = true;
  }

  summarise(result: RunResult, runFolder: string): void {
    const { outcome, cause, detail, threads, frames, guestTimeMs, wallTimeMs } = result;
    this.say(`atoll: ${outcome}: ${cause}`);
    if (detail) this.say(`${detail.trimEnd()}\n`);
    if (outcome === 'timeout' || outcome === 'deadlock') {
      for (const { id, processId, state, location } of threads) {
        this.say(`  thread ${id} of process ${processId} ${state}, at ${location}`);
      }
    }
    if (result.awaitedText !== undefined)
      this.say(`atoll: the input script was still waiting for ${JSON.stringify(result.awaitedText)}`);
    for (const warning of result.warnings) this.say(`atoll: ${warning}`);
    for (const { rule, matched, fired } of result.faults) {
      this.say(`atoll: the fault ${rule} fired on ${fired} of ${plural(matched, 'matching call')}`);
    }
    const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
    this.say(`atoll: ${seconds(guestTimeMs)} of guest time and ${plural(frames, 'frame')} in ${seconds(wallTimeMs)}`);
    const frame = path.join(runFolder, 'frame.png');
    this.say(
      existsSync(frame)
        ? `atoll: the last frame is ${shortened(frame)}`
        : `atoll: the run is in ${shortened(runFolder)}`,
    );
  }

  private say(line: string): void {
    this.eraseProgress();
    process.stderr.write(`${harmless(line)}\n`);
  }

  private eraseProgress(): void {
    if (this.isProgressShown) process.stderr.write(ERASE_LINE);
    this.isProgressShown = false;
  }
}
