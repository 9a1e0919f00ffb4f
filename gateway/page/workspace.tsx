import type { VNode } from 'preact';
import type { Output } from '../schemas';
import { useApi } from './api';
import { Screen } from './live/screen';
import { Log, type ViewProps } from './parts';
import { navigate, ofRun, place } from './place';
import { CallsView } from './views/calls';
import { CoverageView } from './views/coverage';
import { FailMenu } from './views/fail-menu';
import { FaultsView } from './views/faults';
import { ProcessesView } from './views/processes';
import { ReportView } from './views/report';
import { ThreadsView } from './views/threads';
import { TimelineView } from './views/timeline';

const VIEWS: Record<string, (props: ViewProps) => VNode> = {
  calls: CallsView,
  timeline: TimelineView,
  processes: ProcessesView,
  faults: FaultsView,
  threads: ThreadsView,
  report: ReportView,
  coverage: CoverageView,
};
const NAMES = Object.keys(VIEWS);
const SHOWN_LINES = 500;

function Tabs({ view, counts }: { view: string; counts: Record<string, number> }): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = NAMES.at((NAMES.indexOf(view) + step) % NAMES.length);
    navigate({ view: next });
    document.getElementById(`tab-${next}`)?.focus();
  };
  return (
    <div role="tablist" onKeyDown={onKeyDown}>
      {NAMES.map((name) => (
        <button
          role="tab"
          id={`tab-${name}`}
          aria-selected={name === view}
          tabIndex={name === view ? 0 : -1}
          onClick={() => navigate({ view: name })}
        >
          {name}
          {counts[name] ? <small>{counts[name]}</small> : undefined}
        </button>
      ))}
    </div>
  );
}

export function Workspace({ state, run }: ViewProps): VNode {
  const wanted = place.use().view;
  const view = NAMES.find((name) => name === wanted) ?? 'calls';
  const View = VIEWS[view] ?? CallsView;
  const output = useApi<Output>(ofRun('output', { limit: SHOWN_LINES }), run.lines);
  const counts = {
    faults: run.faults.filter(({ isRemoved }) => !isRemoved).length,
    report: run.unimplemented.length + run.warnings.length + Number(Boolean(run.ending?.detail)),
  };
  return (
    <main>
      <aside>
        <Screen run={run} />
        <section class="output" aria-label="Output">
          <h2>Output</h2>
          <Log output={output.data} />
        </section>
      </aside>
      <div class="views">
        <Tabs view={view} counts={counts} />
        <div role="tabpanel" aria-labelledby={`tab-${view}`}>
          <View state={state} run={run} />
        </div>
      </div>
      <FailMenu run={run} />
    </main>
  );
}
