import type { VNode } from 'preact';
import type { CallFilter } from '../../schemas';
import { Choice, type ViewProps } from '../parts';
import { navigate, NO_FILTER, place, queryOf } from '../place';
import { CallPane } from './call-detail';
import { CallList } from './call-list';

const RESULTS = ['success', 'failed', 'deferred', 'unimplemented', 'injected'] satisfies CallFilter['result'][];

export function CallsView({ run }: ViewProps): VNode {
  const { service, caller, result, text, call } = place.use();
  const filter = { service, caller, result, text };
  const selected = Number(call) || undefined;
  return (
    <div class="calls">
      <div class="bar toolbar">
        <input
          type="search"
          aria-label="Text"
          placeholder="Filter: command, result, path or size: 12"
          maxLength={200}
          value={text ?? ''}
          onInput={(event) => navigate({ text: event.currentTarget.value })}
        />
        <Choice
          label="Service"
          any="All services"
          value={service}
          options={run.services}
          onChange={(service) => navigate({ service })}
        />
        <Choice
          label="Caller"
          any="All callers"
          value={caller}
          options={run.callers}
          onChange={(caller) => navigate({ caller })}
        />
        <Choice
          label="Result"
          any="All results"
          value={result}
          options={RESULTS}
          onChange={(result) => navigate({ result })}
        />
        <button disabled={!queryOf(filter)} onClick={() => navigate(NO_FILTER)}>
          Clear
        </button>
      </div>
      <div class="split">
        <CallList key={queryOf(filter)} run={run} filter={filter} selected={selected} />
        {selected && <CallPane id={selected} run={run} />}
      </div>
    </div>
  );
}
