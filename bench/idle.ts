// What `atoll up` costs while it waits, after a run has started the usual sysmodules.
import { setTimeout } from 'node:timers/promises';
import type { Benchmark } from './benchmark';
import { measureAtoll } from './measure';
import { cpuSecondsOfTree } from './process-tree';
import { measureScript, pack } from './script';
import { serving } from './serving';

/** V8 goes on collecting the garbage of a run for some seconds. */
const SETTLING_S = 15;
const WINDOW_S = 20;

export const idle: Benchmark = {
  name: 'idle',
  run: (rounds) =>
    serving(['up'], async (address, pid) => {
      await measureScript(await pack(''), (app, sd) => measureAtoll(app, ['--sd', sd, '--console', address]));
      await setTimeout(SETTLING_S * 1000);
      const atoll: number[] = [];
      while (atoll.length < rounds) {
        const before = cpuSecondsOfTree(pid);
        await setTimeout(WINDOW_S * 1000);
        atoll.push(cpuSecondsOfTree(pid) - before);
      }
      const peer = { name: 'a busy core', values: atoll.map(() => WINDOW_S) };
      return [{ label: `An idle warm console, for ${WINDOW_S} s`, unit: 'CPU s', atoll, peer }];
    }),
};
