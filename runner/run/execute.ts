// One run on a console, with the files that the runner adds to its folder.
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { MILLISECOND, SECOND } from '#horizon/time';
import { Outcome } from '#proto/console';
import type { Console, RunListener } from '../console/console';
import { reasonOf } from '../errors';
import { invitation } from '../options/debug';
import type { Draft } from '../options/group';
import { usesLibnx } from '../program/open';
import { addBacktrace } from '../symbols/backtrace';
import { Deadline } from './deadline';
import { HOST_LOG } from './folder';
import { resultOf, type RunResult } from './result';
import { ResultWriter } from './result-writer';

export interface Execution {
  /** Its run folder has been prepared. */
  request: Draft;
  /** In wall time. */
  timeoutNs?: number | undefined;
  listener?: Partial<RunListener & { note(text: string): void }>;
  /** When the wall time starts to count, by `performance.now`. */
  startMs?: number;
}

export async function execute(console: Console, execution: Execution): Promise<RunResult> {
  const { request, timeoutNs, listener = {}, startMs = performance.now() } = execution;
  const fileOf = (name: string): string => path.join(request.settings.runFolder, name);
  const append = (name: string, text: string): void => {
    try {
      appendFileSync(fileOf(name), text);
    } catch (error) {
      console.end({ outcome: Outcome.ERROR, cause: `cannot write ${fileOf(name)}: ${reasonOf(error)}`, detail: '' });
    }
  };
  const giveUp = (ns = 0): void =>
    console.end({ outcome: Outcome.TIMEOUT, cause: `still running after ${ns / SECOND} s of wall time`, detail: '' });
  const remainingMs = timeoutNs && timeoutNs / MILLISECOND - (performance.now() - startMs);
  const deadline = new Deadline(remainingMs, () => giveUp(timeoutNs));
  for (const warning of request.debug?.warnings ?? []) listener.note?.(warning);

  const writer = new ResultWriter(request.settings.runFolder);
  const running = console.run(request, {
    output(text) {
      append('guest.log', text);
      listener.output?.(text);
    },
    unimplemented(what) {
      append(HOST_LOG, `${JSON.stringify({ name: 'kernel', msg: `unimplemented: ${what}` })}\n`);
      listener.unimplemented?.(what);
    },
    progress: (progress) => listener.progress?.(progress),
    debugger({ listeningPort, isHalted }) {
      if (isHalted) deadline.pause();
      else deadline.resume();
      if (listeningPort !== undefined) listener.note?.(invitation(request, listeningPort));
    },
    paused: (pause) => listener.paused?.(pause),
    log: (text) => append(HOST_LOG, text),
  });
  append('guest.log', '');
  if (request.program && usesLibnx(request.program))
    console.launchUsualSysmodules({ isReplay: request.replayFile !== '' });
  const summary = await running;
  deadline.pause();
  await addBacktrace(summary.ending, request.debug);
  return writer.write(resultOf(summary, performance.now() - startMs, console.processes));
}
