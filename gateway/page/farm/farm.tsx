// Chooses among the farm's pages: the whole farm, a submission, a case's history, and one of its runs.
import type { VNode } from 'preact';
import type { State } from '../../schemas';
import { useApi } from '../api';
import { sentence } from '../format';
import { Header } from '../header';
import { Empty } from '../parts';
import { ofRun, place, type Place } from '../place';
import { Workspace } from '../workspace';
import { HistoryPage } from './history';
import { OverviewPage } from './overview';
import { Link } from './parts';
import { SubmissionPage } from './submission';

function Trail({ at: { submission, suite, case: name } }: { at: Place }): VNode {
  return (
    <nav aria-label="Trail">
      <Link to={{}}>Farm</Link>
      {submission && <Link to={{ submission }}>{submission}</Link>}
      {name && <Link to={{ submission, suite, case: name }}>{name}</Link>}
    </nav>
  );
}

function RunPage({ trail }: { trail: VNode }): VNode {
  const { data: state, error } = useApi<State>(ofRun('state'));
  return (
    <>
      <Header state={state} trail={trail} />
      {state?.run ? (
        <Workspace state={state} run={state.run} />
      ) : (
        <Empty title={error ? 'This cannot be shown' : 'Fetching the run…'}>{error && sentence(error)}</Empty>
      )}
    </>
  );
}

function pageAt({ submission, suite = '', case: name }: Place): VNode {
  if (name) return <HistoryPage key={`${suite} ${name}`} suite={suite} name={name} />;
  return submission ? <SubmissionPage key={submission} id={submission} /> : <OverviewPage />;
}

export function Farm(): VNode {
  const at = place.use();
  const trail = <Trail at={at} />;
  if (at.farmRun) return <RunPage key={at.farmRun} trail={trail} />;
  return (
    <>
      <Header trail={trail} />
      {pageAt(at)}
    </>
  );
}
