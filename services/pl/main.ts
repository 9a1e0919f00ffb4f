import table from '#horizon/sysmodules/pl/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { SharedFonts } from './shared-fonts';

runSysmodule(table, (system) => {
  const fonts = new SharedFonts(system);
  return { 'pl:u': () => fonts, 'pl:s': () => fonts };
});
