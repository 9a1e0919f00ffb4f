import table from '#horizon/sysmodules/aoc/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { AddOnContentManager } from './add-on-content-manager';

runSysmodule(table, (system) => {
  const manager = new AddOnContentManager(system.settings.program, system.createEvent());
  return { 'aoc:u': () => manager };
});
