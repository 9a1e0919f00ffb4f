import path from 'node:path';
import { expect, test } from 'vitest';
import { coverage, LEVELS, summarize } from '#horizon/coverage';
import { packageRoot } from '#mesh/installation';

const tableOf = (head: string[], rows: unknown[][]) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function shortfalls(module: string) {
  const partial = coverage().filter((row) => row.module === module && row.support === 'partial');
  const notes = [...new Set(partial.map(({ note }) => note))];
  const namesWith = (note?: string) => new Set(partial.filter((row) => row.note === note).map(({ name }) => name));
  const rows = notes.map((note) => [[...namesWith(note)].join(', '), note]);
  return rows.length > 0 ? [`## ${module}`, tableOf(['Partial', 'Because'], rows)] : [];
}

test('docs/coverage.md is what "npm run generate" writes', async () => {
  const summary = summarize(coverage());
  const page = [
    '# Coverage',
    '`npm run generate` writes this page from the tables in `horizon/`. It counts SVCs, commands and ioctls, and says\n' +
      'where the partial ones fall short. `atoll coverage MODULE` lists every row, the missing ones too.',
    tableOf(['Module', ...LEVELS], summary),
    ...summary.flatMap(([module]) => shortfalls(module)),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot(path.join(packageRoot, 'docs/coverage.md'));
});
