// The first part of a fault rule: SYSMODULE, PORT or svc, then an interface if need be, then a command or *.
import { sysmodules } from '#horizon/catalog';
import { admitsFault, admitsSvcFault } from '#horizon/ipc/faults';
import type { SvcRow } from '#horizon/svc/parameters';
import { SVCS } from '#horizon/svc/table';
import { interfacesOf, type SysmoduleTable } from '#horizon/sysmodule';
import { UsageError } from '../errors';
import { findName, requireName, RuleError } from './names';

export interface Target {
  target: string;
  interface: string;
  command: string;
  /** Whether an action of this name means anything for some call that the target covers. */
  admits(action: string): boolean;
}

const ANY = '*';

function parseSvcTarget(typed: string): Target {
  const command = typed === ANY ? '' : requireName(typed, Object.keys(SVCS), 'SVC');
  const rows = Object.entries<SvcRow>(SVCS).filter(([name]) => !command || name === command);
  return {
    target: 'svc',
    interface: '',
    command,
    admits: (action) => rows.some(([, row]) => admitsSvcFault(row, action)),
  };
}

function parseServiceTarget(
  target: string,
  table: SysmoduleTable,
  typedInterface: string | undefined,
  typed: string,
): Target {
  const port = target === table.name ? undefined : table.ports[target];
  const all = interfacesOf(port ? { ...table, ports: { port } } : table);
  const names = all.map(({ name }) => name);
  const chosen = typedInterface === undefined ? '' : requireName(typedInterface, names, `interface in ${target} named`);
  const commands = all.filter(({ name }) => !chosen || name === chosen).flatMap((at) => at.commands);
  const commandNames = commands.map(({ name }) => name);
  const command = typed === ANY ? '' : requireName(typed, commandNames, `command in ${chosen || target} named`);
  const covered = commands.filter(({ name }) => !command || name === command);
  // sm is no process of its own.
  const canCrash = table.name !== 'sm';
  const admits = (action: string): boolean =>
    action === 'crash' ? canCrash : covered.some((at) => admitsFault(at, action));
  return { target, interface: chosen, command, admits };
}

export function parseTarget(text: string, allowsAnyPort: boolean): Target {
  const [typed = '', ...path] = text.split('.');
  const command = path.pop() ?? ANY;
  const names = ['svc', ...sysmodules.flatMap(({ name, ports }) => [name, ...Object.keys(ports)])];
  if (allowsAnyPort && !findName(typed, names) && path.length === 0 && /^(\d+|\*)$/.test(command)) {
    return {
      target: typed,
      interface: '',
      command: command === ANY ? '' : command,
      admits: (action) => admitsFault(undefined, action),
    };
  }
  const target = requireName(typed, names, 'sysmodule or port');
  const table = sysmodules.find(({ name }) => name === target) ?? sysmodules.find(({ ports }) => target in ports);
  if (path.length > (table ? 1 : 0)) throw new RuleError(`the target ${text} has too many dots`);
  return table ? parseServiceTarget(target, table, path[0], command) : parseSvcTarget(command);
}

export function covers(
  { target, interface: table, command }: Target,
  call: { sysmodule: string; port: string; interface: string; command: string },
): boolean {
  return (
    [call.sysmodule, call.port].includes(target) &&
    [call.interface, ''].includes(table) &&
    [call.command, ''].includes(command)
  );
}

/** The value of an `--only` flag. */
export function parseOnly(text: string): Target {
  try {
    const target = parseTarget(text, false);
    if (target.target === 'svc') throw new RuleError('SVCs are not traced');
    return target;
  } catch (error) {
    throw error instanceof RuleError ? new UsageError(`in --only ${text}: ${error.message}`) : error;
  }
}
