// Which flags of `atoll run` a job may carry. A flag that is in neither list stays at home, and so does any new one.

/** Their values name nothing on a host. */
export const PLAIN_FLAGS = [
  'frames',
  'duration',
  'until',
  'sd-size',
  'resolve',
  'seed',
  'date',
  'timezone',
  'language',
  'firmware',
  'docked',
  'fault',
  'no-record',
];

/** Their files travel by content. */
export const FILE_FLAGS = ['romfs', 'sysmodule', 'microphone', 'ca', 'elf'];
