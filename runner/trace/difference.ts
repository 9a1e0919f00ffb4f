// Where two runs part.
import { isDeepStrictEqual } from 'node:util';
import { decodeCall, type DecodedCall } from './decode';
import { formatCall } from './format';
import { readCalls } from './read';

const REQUEST_FIELDS = ['caller', 'port', 'interface', 'command', 'input'] as const;

function show(heading: string, recorded: DecodedCall | undefined, replayed: DecodedCall | undefined): string {
  const line = (call: DecodedCall | undefined): string => (call ? formatCall(call).trimStart() : '(no more calls)');
  return `${heading}\n  recorded: ${line(recorded)}\n  replayed: ${line(replayed)}`;
}

/**
 * Names the first call that asks for something else. Another build always differs in its timing, and so in some
 * answers; those are shown only where every request is the same.
 */
export function describeDifference(recordedFolder: string, replayedFolder: string): string {
  const traces = [readCalls(recordedFolder), readCalls(replayedFolder)];
  let [firstOtherAnswer, firstOtherTime] = ['', ''];
  for (let number = 1; ; number++) {
    const [a, b] = traces.map((calls) => calls.next()).map(({ done, value }) => (done ? undefined : decodeCall(value)));
    if (!a && !b)
      return (
        firstOtherAnswer ||
        firstOtherTime ||
        'every call is the same; the output, frames, sound or large buffers differ'
      );
    if (!a || !b || REQUEST_FIELDS.some((field) => !isDeepStrictEqual(a[field], b[field]))) {
      return show(`call ${number} is the first that differs`, a, b);
    }
    if (!isDeepStrictEqual([a.output, a.result], [b.output, b.result])) {
      firstOtherAnswer ||= show(`the calls are the same, and call ${number} is the first with another answer`, a, b);
    }
    if (a.timeNs !== b.timeNs)
      firstOtherTime ||= show(`the calls are the same, and call ${number} is the first at another time`, a, b);
  }
}
