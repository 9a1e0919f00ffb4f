import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FarmCase, SubmissionDetail } from '../../farm/schemas';
import { ago, counted, number, span } from '../format';
import { Badge, Choice, Empty, Table } from '../parts';
import { navigate, place } from '../place';
import { SubmissionState } from './overview';
import { Changes, FarmPage, hasChanged, Link, Panel, placeOf, Tile, TraceLinks } from './parts';
import { useFarm } from './use-farm';

const ROWS_AT_ONCE = 200;

const FILTERS: Record<string, (one: FarmCase) => boolean> = {
  failed: ({ state }) => state === 'failed' || state === 'set-aside',
  changed: hasChanged,
  passed: ({ state }) => state === 'passed',
};

function rowOf(one: FarmCase): VNode[] {
  return [
    <div class="wraps">
      <Link to={placeOf(one)}>{one.name}</Link>
      {one.reasons.length > 0 && <p class="faint">{one.reasons[0]?.split('\n')[0]}</p>}
    </div>,
    <Badge kind={one.state}>{one.state.replace('-', ' ')}</Badge>,
    <Changes of={one} />,
    one.isCached ? <span class="faint">the cache</span> : <>{one.worker}</>,
    <>{one.runs.length > 0 && !one.isCached && span(one.wallTimeMs * 1e6)}</>,
    <TraceLinks of={one} />,
  ];
}

function Cases({ cases }: SubmissionDetail): VNode {
  const { show = '', text = '' } = place.use();
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  if (cases.length === 0) return <Empty title="No case has a result yet">Results appear here as they come.</Empty>;
  const shown = cases.filter(
    (one) => (FILTERS[show]?.(one) ?? true) && one.name.toLowerCase().includes(text.toLowerCase()),
  );
  return (
    <>
      <div class="bar">
        <input
          type="search"
          class="grow"
          aria-label="Name"
          placeholder="Filter by name"
          value={text}
          onInput={(event) => navigate({ text: event.currentTarget.value })}
        />
        <Choice
          label="Show"
          any="All cases"
          value={show}
          options={Object.keys(FILTERS)}
          onChange={(show) => navigate({ show })}
        />
      </div>
      {shown.length > 0 ? (
        <Table head={['Case', 'State', 'Changed', 'Worker', 'Took', '']} rows={shown.slice(0, limit).map(rowOf)} />
      ) : (
        <Empty title="No case matches the filter" />
      )}
      {shown.length > limit && (
        <button onClick={() => setLimit(limit + ROWS_AT_ONCE)}>Show more of {counted(shown.length, 'case')}</button>
      )}
    </>
  );
}

function Summary({ submission, cases, earlier }: SubmissionDetail): VNode {
  const { id, label, suite, submitter, submittedAtMs, build, done, caseCount, tally } = submission;
  const cached = cases.filter(({ isCached }) => isCached).length;
  return (
    <>
      <div class="bar heading">
        <h2>{label || id}</h2>
        <SubmissionState of={submission} />
        <span class="faint">
          {suite}, submitted {ago(submittedAtMs)} by {submitter}, on Atoll {build}
        </span>
      </div>
      <div class="tiles">
        <Tile name="Done" note={`of ${counted(caseCount, 'case')}, ${number(cached)} from the cache`}>
          {number(done)}
        </Tile>
        {(['Passed', 'Failed'] as const).map((name) => (
          <Tile name={name} note={tally ? '' : 'so far; a client judges the results'}>
            {number(cases.filter((one) => FILTERS[name.toLowerCase()]?.(one)).length)}
          </Tile>
        ))}
        <Tile
          name="Changed"
          note={earlier ? `in frame or digest since ${earlier.label || earlier.id}` : 'the suite has no earlier result'}
        >
          {earlier ? number(cases.filter(hasChanged).length) : '–'}
        </Tile>
      </div>
    </>
  );
}

export function SubmissionPage({ id }: { id: string }): VNode {
  return (
    <FarmPage of={useFarm<SubmissionDetail>(`/api/farm/submissions/${encodeURIComponent(id)}`)}>
      {(detail) => (
        <>
          <Summary {...detail} />
          <Panel title="Cases">
            <Cases {...detail} />
          </Panel>
        </>
      )}
    </FarmPage>
  );
}
