import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { reasonOf, UsageError } from '../errors';
import { covers, parseOnly } from '../faults/target';
import { duration, integer, repeated } from '../options/values';
import { decodeCall, hasFailed, type DecodedCall } from '../trace/decode';
import { formatCall, formatTime } from '../trace/format';
import { perfettoLines, type ShownEvent } from '../trace/perfetto';
import { readTrace } from '../trace/read';

interface Options {
  only?: string[];
  thread?: number;
  failed?: boolean;
  grep?: string;
  from?: number;
  to?: number;
  json?: boolean;
  perfetto?: string;
}

/** Frames and output are shown among the calls, unless the calls are filtered. */
function* select(
  folder: string,
  { only = [], thread, failed, grep, from = 0, to = Infinity }: Options,
): Generator<ShownEvent> {
  const targets = only.map(parseOnly);
  const tests = [
    targets.length > 0 && ((call: DecodedCall) => targets.some((target) => covers(target, call))),
    thread !== undefined && ((call: DecodedCall) => call.caller === `thread ${thread}`),
    failed === true && hasFailed,
    grep !== undefined && ((call: DecodedCall) => formatCall(call).toLowerCase().includes(grep.toLowerCase())),
  ].filter((test) => test !== false);
  for (const event of readTrace(folder)) {
    if (event.kind === 'cut') {
      console.error(`atoll: ${event.why}`);
      continue;
    }
    const shown = event.kind === 'call' ? { kind: event.kind, ...decodeCall(event) } : event;
    const isWanted = shown.kind === 'call' ? tests.every((test) => test(shown)) : tests.length === 0;
    if (isWanted && shown.timeNs >= from && shown.timeNs <= to) yield shown;
  }
}

function* textLines(events: Iterable<ShownEvent>, isJson: boolean): Generator<string> {
  for (const event of events) {
    if (isJson) yield `${JSON.stringify(event)}\n`;
    else if (event.kind === 'call') yield `${formatCall(event)}\n`;
    else if (event.kind === 'frame') yield `${formatTime(event.timeNs)} frame\n`;
    else if (event.kind === 'output')
      yield `${formatTime(event.timeNs)} output ${JSON.stringify(event.text.trimEnd())}\n`;
  }
}

async function trace(folder: string, options: Options): Promise<void> {
  const { perfetto, json = false } = options;
  const events = select(folder, options);
  try {
    if (perfetto === undefined) await pipeline(Readable.from(textLines(events, json)), process.stdout, { end: false });
    else await pipeline(Readable.from(perfettoLines(events)), createWriteStream(perfetto));
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') return;
    throw syscall && perfetto ? new UsageError(`cannot write ${perfetto}: ${reasonOf(error)}`) : error;
  }
}

export function addTraceCommand(atoll: Command): void {
  atoll
    .command('trace')
    .description("print a run's IPC calls, decoded")
    .argument('<run folder>')
    .option('--only <target>', 'a sysmodule, port or command, as in fs or bsd:u.Recv; repeatable', repeated(String))
    .option('--thread <id>', "one thread's calls", integer(1))
    .option('--failed', 'calls that failed or were never answered')
    .option('--grep <text>', 'calls whose line holds this text')
    .option('--from <time>', 'from this guest time', duration)
    .option('--to <time>', 'up to this guest time', duration)
    .option('--json', 'one JSON object on each line')
    .option('--perfetto <file>', 'write a trace for ui.perfetto.dev')
    .action(trace);
}
