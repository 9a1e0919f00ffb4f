import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { act } from '../api';
import { number } from '../format';
import { Badge, Empty, Table, type ViewProps } from '../parts';
import { navigate, NO_FILTER, queryOf } from '../place';

const EXAMPLES = {
  'fs.Write,error=2002-0030,when=3': 'The third write finds the card full',
  'fs.Read,delay=200ms': 'A slow card',
  'sockets.Recv,errno=ECONNRESET,chance=0.1': 'One receive in ten loses its connection',
  'svc.CreateThread,error=kernel.OutOfResource': 'No thread can be made',
};

function RuleForm(): VNode {
  const [rule, setRule] = useState('');
  const onSubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (await act('/api/run/faults', { rule }, { done: `Added ${rule}` })) setRule('');
  };
  return (
    <>
      <h2>Add a rule</h2>
      <form class="bar" onSubmit={onSubmit}>
        <input
          class="mono grow"
          aria-label="Rule"
          placeholder="TARGET,ACTION[,WHEN]"
          required
          value={rule}
          onInput={(event) => setRule(event.currentTarget.value)}
        />
        <button class="primary">Add</button>
      </form>
      <p class="faint">Changes are recorded, so the run still replays.</p>
      <Table
        head={['Example', 'Effect']}
        rows={Object.entries(EXAMPLES).map(([text, effect]) => [
          <button class="link mono" onClick={() => setRule(text)}>
            {text}
          </button>,
          effect,
        ])}
      />
    </>
  );
}

export function FaultsView({ run }: ViewProps): VNode {
  const remove = (rule: string) => () => act(`/api/run/faults${queryOf({ rule })}`, undefined, { method: 'DELETE' });
  const rows = run.faults.map(({ rule, matched, fired, isRemoved }) => [
    <code>{rule}</code>,
    number(matched),
    fired ? (
      <button
        class="link"
        title="Show the injected calls"
        onClick={() => navigate({ ...NO_FILTER, view: 'calls', result: 'injected' })}
      >
        {number(fired)}
      </button>
    ) : (
      0
    ),
    isRemoved ? <Badge kind="removed" /> : run.isLive && <button onClick={remove(rule)}>Remove</button>,
  ]);
  return (
    <div class="page">
      <h2>Rules</h2>
      {rows.length > 0 ? (
        <Table head={['Rule', 'Matched', 'Fired', '']} rows={rows} />
      ) : (
        <Empty title="No faults">
          {run.isLive
            ? 'Add a rule below, or choose “Fail…” on any row of the calls.'
            : 'A run takes rules from --fault, or from this page while it is live.'}
        </Empty>
      )}
      {run.isLive && <RuleForm />}
    </div>
  );
}
