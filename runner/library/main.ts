// What `import ... from 'atoll'` gives. index.cjs loads it, and index.d.cts declares it.
import { ConsolePool } from '../console/pool';
import { flagsOf } from '../options/settings';
import { duration } from '../options/values';
import { defaultRunFolder } from '../run/folder';
import { prepareJob } from '../run/job';
import { RunningApp } from './app';
import type * as Declared from './index.cjs';

/** Warm consoles would keep the process alive, so they are stopped when no program has used one for this long. */
const KEEP_WARM_MS = 2000;

let pool = new ConsolePool();
let runningCount = 0;
let coolingTimer: NodeJS.Timeout | undefined;

export const shutDown: typeof Declared.shutDown = async () => {
  clearTimeout(coolingTimer);
  const stopped = pool;
  pool = new ConsolePool();
  await stopped.stop();
};

export const launch: typeof Declared.launch = async (program, options = {}) => {
  const { args = [], settings = {}, sd = {}, faults = [], out = defaultRunFolder(program), timeout = '5m' } = options;
  const flags = [...flagsOf(settings, '.'), ...flagsOf({ fault: faults }, '.')];
  const timeoutNs = duration(timeout);
  const request = prepareJob(
    { app: program, guestArguments: args, flags, steps: [], sd: typeof sd === 'string' ? { '/': sd } : sd },
    out,
  );
  clearTimeout(coolingTimer);
  runningCount++;
  return new Promise((resolve, reject) => {
    const used = pool.use((console) => {
      const app = new RunningApp(console, request, timeoutNs);
      app.started.then(() => resolve(app), reject);
      return app.finished;
    });
    void used.catch(reject).finally(() => {
      if (--runningCount === 0) coolingTimer = setTimeout(() => void shutDown(), KEEP_WARM_MS);
    });
  });
};
