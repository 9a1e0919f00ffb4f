import { Option } from 'commander';
import { UsageError } from '../errors';
import { readInputScript } from '../input-script/parse';
import { ScriptError } from '../input-script/script-error';
import type { OptionGroup } from './group';

export const inputOptions: OptionGroup<{ input?: string }> = {
  options: () => [new Option('--input <file>', 'a script of button presses, touches and the like')],
  apply({ input }, draft) {
    try {
      if (input !== undefined) draft.input = readInputScript(input);
    } catch (error) {
      throw error instanceof ScriptError ? new UsageError(error.message) : error;
    }
  },
};
