// What a script does to the run itself.
import { SCREENSHOT_NAME } from '#mesh/run-files';
import type { Command } from './command';
import { ScriptError } from './script-error';

export const RUN_COMMANDS: Record<string, Command> = {
  screenshot({ words, timeline }) {
    const name = words.literal('a name').replace(/\.png$/i, '');
    if (!SCREENSHOT_NAME.test(name)) throw new ScriptError("a screenshot's name is letters, digits, - and _");
    timeline.direct({ $case: 'screenshot', value: name });
  },
  stop: ({ timeline }) => timeline.direct({ $case: 'stop', value: true }),
};
