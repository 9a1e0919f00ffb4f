import { audioOptions } from './audio';
import { debugOptions } from './debug';
import { faultOptions } from './faults';
import type { OptionGroup } from './group';
import { inputOptions } from './input';
import { networkOptions } from './network';
import { programOptions } from './program';
import { stopOptions } from './stop';
import { storageOptions } from './storage';
import { systemOptions } from './system';

/** All that describes a run, in the order in which it is applied and listed. */
export const RUN_OPTION_GROUPS: OptionGroup[] = [
  stopOptions,
  programOptions,
  storageOptions,
  inputOptions,
  audioOptions,
  networkOptions,
  systemOptions,
  debugOptions,
  faultOptions,
];
