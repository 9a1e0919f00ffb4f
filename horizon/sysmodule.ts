import type { Interface, Support } from './ipc/interface';

/** A row of the coverage report. */
export interface CoverageRow {
  interface: string;
  id: number;
  name: string;
  support: Support;
  /** What a partial command leaves undone. */
  note?: string | undefined;
}

export interface SysmoduleTable<Ports extends Record<string, Interface> = Record<string, Interface>> {
  /** Also the name of its folder in services/, and of its process. */
  name: string;
  ports: Ports;
  /** What QueryPointerBufferSize answers, which decides how clients send auto-select buffers. */
  pointerBufferSize?: number;
  /** Whether libnx opens it before main: such sysmodules are launched together, ahead of need. */
  launchEarly?: boolean;
  /** Whether many programs open it soon after: such sysmodules are launched once the early ones are up. */
  launchNext?: boolean;
  /** Whether its answers depend on the host's files or network. Such a sysmodule is recorded, and absent in a replay. */
  facesHost?: boolean;
  /** Commands that travel inside other commands, such as ioctls, from their own tables. */
  nestedCommands?: CoverageRow[];
}

export const DEFAULT_POINTER_BUFFER_SIZE = 0x1000;

/** The default export of each sysmodules/<name>/sysmodule.ts. */
export function defineSysmodule<Ports extends Record<string, Interface>>(
  table: SysmoduleTable<Ports>,
): SysmoduleTable<Ports> {
  return table;
}

/** The interfaces of the ports, and all that their commands lead to. */
export function interfacesOf(table: SysmoduleTable): Interface[] {
  const found = new Set(Object.values(table.ports));
  for (const { commands } of found) {
    for (const command of commands) command.signature.output.objects.forEach((slot) => found.add(slot.table));
  }
  return [...found];
}
