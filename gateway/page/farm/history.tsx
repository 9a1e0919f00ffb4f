// One case across submissions, and how any two of its results differ.
import type { VNode } from 'preact';
import type { FarmCase, History } from '../../farm/schemas';
import { counted } from '../format';
import { Badge, Empty, Table } from '../parts';
import { navigate, place, queryOf } from '../place';
import { Difference } from './difference';
import { buildName, Changes, FarmPage, Link, Panel, TraceLinks, When } from './parts';
import { useFarm } from './use-farm';

const SHOWN_DIGITS = 10;

function Pick({ of }: { of: FarmCase }): VNode {
  return (
    <button class="link" onClick={() => navigate({ submission: of.submission, against: undefined })}>
      {buildName(of)}
    </button>
  );
}

function FirstChanges({ cases, firstChange }: History): VNode {
  const sentences = (['frame', 'digest'] as const).map((what) => {
    const first = cases.find(({ submission }) => submission === firstChange[what]);
    const last = cases.findLast(({ changes }) => changes.includes(what));
    if (!first || !last) return <span class="faint">The {what} has never changed. </span>;
    return (
      <span>
        The {what} first changed in <Pick of={first} />
        {last !== first && [', and last in ', <Pick of={last} />]}.{' '}
      </span>
    );
  });
  return <p>{sentences}</p>;
}

function Results({ cases, picked }: { cases: FarmCase[]; picked: FarmCase }): VNode {
  const latestFirst = cases.toReversed();
  const rows = latestFirst.map((one) => [
    <Pick of={one} />,
    <Badge kind={one.state}>{one.state.replace('-', ' ')}</Badge>,
    <Changes of={one} />,
    <code>{one.runs.map(({ digest }) => digest.slice(0, SHOWN_DIGITS)).join(' ')}</code>,
    <When ms={one.submittedAtMs} />,
    <Link to={{ submission: one.submission }}>All cases</Link>,
    <TraceLinks of={one} />,
  ]);
  const head = ['Build', 'State', 'Changed', 'Digest', 'Submitted', '', ''];
  return <Table head={head} rows={rows} current={latestFirst.indexOf(picked)} />;
}

function Result({ cases, picked }: { cases: FarmCase[]; picked: FarmCase }): VNode {
  const others = cases.filter((one) => one !== picked && one.runs.length > 0).toReversed();
  const against = place.use().against ?? picked.comparedWith;
  const before = others.find(({ submission }) => submission === against);
  return (
    <section class="panel" aria-label="Result">
      <div class="bar">
        <h2>{buildName(picked)}</h2>
        <Badge kind={picked.state}>{picked.state.replace('-', ' ')}</Badge>
        {others.length > 0 && picked.runs.length > 0 && (
          <label class="bar last">
            Compared with
            <select
              value={before?.submission ?? ''}
              onChange={(event) => navigate({ against: event.currentTarget.value })}
            >
              {!before && <option value="">nothing</option>}
              {others.map((one) => (
                <option value={one.submission}>{buildName(one)}</option>
              ))}
            </select>
          </label>
        )}
      </div>
      {picked.reasons.length > 0 && <pre class="wraps">{picked.reasons.join('\n')}</pre>}
      {picked.runs.length === 0 && <Empty title="It did not run">So it has no frame and no trace.</Empty>}
      {picked.runs.map(({ id }, index) => (
        <Difference key={`${id} ${against}`} before={before} after={picked} index={index} />
      ))}
    </section>
  );
}

export function HistoryPage({ suite, name }: { suite: string; name: string }): VNode {
  const { submission } = place.use();
  return (
    <FarmPage of={useFarm<History>(`/api/farm/history${queryOf({ suite, case: name })}`)}>
      {({ cases, firstChange }) => {
        const wanted = submission ?? firstChange.frame ?? firstChange.digest;
        const picked = cases.find((one) => one.submission === wanted) ?? (cases.at(-1) as FarmCase);
        return (
          <>
            <div class="bar heading">
              <h2>{name}</h2>
              <span class="faint">
                {suite}, {counted(cases.length, 'result')}
              </span>
            </div>
            <FirstChanges cases={cases} firstChange={firstChange} />
            <Result cases={cases} picked={picked} />
            <Panel title="History">
              <Results cases={cases} picked={picked} />
            </Panel>
          </>
        );
      }}
    </FarmPage>
  );
}
