import { PORT_PERMISSIONS } from '#horizon/sysmodules/nvdrv/devices';
import table from '#horizon/sysmodules/nvdrv/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Client } from './client';
import { Driver } from './driver';

runSysmodule(table, (system) => {
  const driver = new Driver(system);
  const clientOf = (port: keyof typeof PORT_PERMISSIONS) => () => new Client(driver, PORT_PERMISSIONS[port]);
  const withoutCommands = (): object => ({});
  return {
    nvdrv: clientOf('nvdrv'),
    'nvdrv:a': clientOf('nvdrv:a'),
    'nvdrv:s': clientOf('nvdrv:s'),
    'nvdrv:t': clientOf('nvdrv:t'),
    nvmemp: withoutCommands,
    nvdrvdbg: withoutCommands,
    'nvgem:c': withoutCommands,
    'nvgem:cd': withoutCommands,
    'nvdbg:d': withoutCommands,
  };
});
