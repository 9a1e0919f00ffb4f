import { Option } from 'commander';
import { parseFault } from '../faults/parse';
import type { OptionGroup } from './group';
import { repeated } from './values';

export const faultOptions: OptionGroup<{ fault?: string[]; record?: boolean }> = {
  options: () => [
    new Option('--fault <rule>', 'make calls fail, as in fs.Write,error=2002-0030,when=3; repeatable').argParser(
      repeated(String),
    ),
    new Option('--no-record', 'leave out the recording, without which the run cannot be replayed'),
  ],
  apply({ fault = [], record = true }, draft) {
    // What a homebrew sysmodule will register is not known until it runs.
    draft.faults = fault.map((text) => parseFault(text, { allowsAnyPort: draft.sysmodules.length > 0 }));
    draft.skipsRecording = !record;
  },
};
