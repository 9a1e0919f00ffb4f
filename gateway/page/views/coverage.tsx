import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Coverage } from '../../schemas';
import { useApi } from '../api';
import { number } from '../format';
import { Badge, Empty, Table, type ViewProps } from '../parts';
import { ofRun } from '../place';

const LEVELS = ['full', 'partial', 'missing'];

function Summary({ rows, onPick }: { rows: Coverage; onPick(module: string): void }): VNode {
  const summaries = [...new Set(rows.map(({ module }) => module))].map((module) => {
    const own = rows.filter((row) => row.module === module);
    const counts = LEVELS.map((level) => own.filter(({ support }) => support === level).length);
    return [
      <button class="link" onClick={() => onPick(module)}>
        {module}
      </button>,
      <div class="meter">
        {LEVELS.map((level, at) => (
          <i class={level} style={{ flexGrow: String(counts[at]) }} />
        ))}
      </div>,
      ...counts,
      own.filter(({ calls }) => calls).length || '',
    ];
  });
  return <Table head={['Module', 'Support', 'Full', 'Partial', 'Missing', 'Used in this run']} rows={summaries} />;
}

export function CoverageView({ run }: ViewProps): VNode {
  const [module, setModule] = useState<string>();
  const { data: rows, error } = useApi<Coverage>(ofRun('coverage'), run.isLive);
  if (!rows) return <Empty title={error ?? 'Loading…'} />;
  if (!module)
    return (
      <div class="page">
        <Summary rows={rows} onPick={setModule} />
      </div>
    );
  const own = rows.filter((row) => row.module === module).sort((a, b) => (b.calls ?? 0) - (a.calls ?? 0));
  return (
    <div class="page">
      <div class="bar">
        <h2>{module}</h2>
        <button class="last" onClick={() => setModule(undefined)}>
          All modules
        </button>
      </div>
      <Table
        head={['Command', 'Id', 'Support', 'Calls', 'Note']}
        rows={own.map((row) => [
          <code>
            {row.interface}.{row.name}
          </code>,
          row.id,
          <Badge kind={row.support} />,
          row.calls && number(row.calls),
          row.note,
        ])}
      />
    </div>
  );
}
