import type { Command } from 'commander';
import { coverage, LEVELS, summarize } from '#horizon/coverage';

function printTable(lines: (string | number)[][]): void {
  const widths = lines[0]?.map((_, column) => Math.max(...lines.map((line) => String(line[column]).length))) ?? [];
  const pad = (cell: string | number, at: number): string =>
    typeof cell === 'number' ? String(cell).padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  for (const line of lines) console.log(line.map(pad).join('  ').trimEnd());
}

export function addCoverageCommand(atoll: Command): void {
  atoll
    .command('coverage')
    .description('count the SVCs and commands that Atoll has, or list those of one module')
    .argument('[module]', 'kernel, or a sysmodule')
    .option('--json', 'print every row as JSON')
    .action((name: string | undefined, { json }: { json?: boolean }, command: Command) => {
      const rows = coverage().filter(({ module }) => name === undefined || module === name);
      if (rows.length === 0) command.error(`error: there is no module ${name}; "atoll coverage" lists them`);
      if (json) console.log(JSON.stringify(rows, undefined, 2));
      else if (name === undefined) printTable([['module', ...LEVELS], ...summarize(rows)]);
      else printTable(rows.map((row) => [row.interface, row.id, row.name, row.support, row.note ?? '']));
    });
}
