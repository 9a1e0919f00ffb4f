// One run on a console, with the files that the runner adds to its folder.
import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MILLISECOND, SECOND } from '#horizon/time';
import { Outcome } from '#proto/console';
import type { Console, RunListener } from '../console/console';
import { ConsoleError, reasonOf } from '../errors';
import { invitation } from '../options/debug';
import type { Draft } from '../options/group';
import { usesLibnx } from '../program/open';
import { addBacktrace } from '../symbols/backtrace';
import { Deadline } from './deadline';
import { HOST_LOG } from './folder';
import { resultOf, type RunResult } from './result';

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
  const result = resultOf(summary, performance.now() - startMs, console.processes);

  try {
    if (result.outcome === 'crashed') writeFileSync(fileOf('crash.txt'), `${result.cause}\n${result.detail}\n`);
    // Whoever watches for result.json never sees half of it.
    writeFileSync(fileOf('result.json.part'), `${JSON.stringify(result, undefined, 2)}\n`);
    renameSync(fileOf('result.json.part'), fileOf('result.json'));
  } catch (error) {
    throw new ConsoleError(`the run ended as ${result.outcome}, but its result cannot be written: ${reasonOf(error)}`);
  }
  return result;
}
