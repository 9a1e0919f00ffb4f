import type { VNode } from 'preact';
import { statusOf } from '../header';
import { Badge, Table, type ViewProps } from '../parts';
import { ofRun } from '../place';

export function ReportView({ state, run }: ViewProps): VNode {
  const { ending, isLive, folder, warnings, unimplemented } = run;
  const cause = ending?.cause ?? (isLive ? 'The report comes when the run ends' : 'The run has written no result');
  return (
    <div class="page">
      <h2>
        <Badge kind={statusOf(run)} /> {cause}
      </h2>
      {ending?.detail && <pre tabIndex={0}>{ending.detail.replace(/^\n+/, '')}</pre>}
      <dl>
        {!state.hasFarm && [<dt>Run folder</dt>, <dd>{folder}</dd>]}
        {ending && [
          <dt>Digest</dt>,
          <dd>{ending.digest || 'none'}</dd>,
          <dt>Files</dt>,
          <dd class="bar">
            {run.files.map((name) => (
              <a href={ofRun(`files/${name}`)}>{name}</a>
            ))}
          </dd>,
        ]}
      </dl>
      {warnings.length > 0 && <Table head={['Warnings']} rows={warnings.map((warning) => [warning])} />}
      {unimplemented.length > 0 && (
        <Table head={['Asked for, but not implemented']} rows={unimplemented.map((what) => [<code>{what}</code>])} />
      )}
    </div>
  );
}
