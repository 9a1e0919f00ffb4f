import { InvalidArgumentError, Option } from 'commander';
import type { OptionGroup } from './group';
import { duration, integer } from './values';

function parseText(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give some text.');
  return text;
}

export const stopOptions: OptionGroup<{ frames?: number; duration?: number; until?: string }> = {
  options: () => [
    new Option('--frames <n>', 'stop after this many presented frames').argParser(integer(1, 2 ** 32 - 1)),
    new Option('--duration <time>', 'stop after this much guest time, as in 500ms, 30s or 2m').argParser(duration),
    new Option('--until <text>', "stop when the guest's output holds this text").argParser(parseText),
  ],
  apply(values, draft) {
    draft.stop = { frames: values.frames, durationNs: values.duration, text: values.until };
  },
};
