import { defineResults } from '../result';

/** The user selection applet answers in account's module. */
export const PlayerSelectResult = defineResults('playerSelect', 124, {
  CanceledByUser: 1,
});
