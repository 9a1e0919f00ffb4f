// Every sysmodule's table. Importing this also loads the names of all results.
import { tables } from './catalog.generated';
import type { SysmoduleTable } from './sysmodule';

export const sysmodules: readonly SysmoduleTable[] = tables;

export function sysmoduleOfPort(port: string): SysmoduleTable | undefined {
  return sysmodules.find(({ ports }) => Object.hasOwn(ports, port));
}
