import { sysmodules } from './catalog';
import { supportOf } from './ipc/interface';
import type { SvcRow } from './svc/parameters';
import { SVCS } from './svc/table';
import { interfacesOf, type CoverageRow } from './sysmodule';

export interface ModuleRow extends CoverageRow {
  module: string;
}

export const LEVELS = ['full', 'partial', 'missing'] as const;

function rowOf(table: string, name: string, row: Pick<SvcRow, 'id' | 'partial' | 'missing'>): CoverageRow {
  return { interface: table, id: row.id, name, support: supportOf(row), note: row.partial };
}

/** Every SVC and command that the tables name, with how far Atoll supports it. */
export function coverage(): ModuleRow[] {
  const svcs = Object.entries<SvcRow>(SVCS).map(([name, row]) => ({ module: 'kernel', ...rowOf('svc', name, row) }));
  const commands = sysmodules.flatMap((table) => {
    const rows = interfacesOf(table).flatMap((at) => at.commands.map(({ name, row }) => rowOf(at.name, name, row)));
    return [...rows, ...(table.nestedCommands ?? [])].map((row) => ({ module: table.name, ...row }));
  });
  return [...svcs, ...commands];
}

/** How many rows are at each of the LEVELS, for each module and then for all. */
export function summarize(rows: ModuleRow[]): [module: string, ...counts: number[]][] {
  const counts = (some: ModuleRow[]): number[] =>
    LEVELS.map((level) => some.filter((row) => row.support === level).length);
  const modules = [...new Set(rows.map(({ module }) => module))];
  return [
    ...modules.map((name): [string, ...number[]] => [name, ...counts(rows.filter(({ module }) => module === name))]),
    ['all', ...counts(rows)],
  ];
}
