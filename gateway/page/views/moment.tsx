import type { VNode } from 'preact';
import type { CallPage, Output, Run } from '../../schemas';
import { useApi } from '../api';
import { seconds } from '../format';
import { Empty, Log } from '../parts';
import { navigate, NO_FILTER, ofRun } from '../place';
import { Call } from './call-row';

const SHOWN_CALLS = 8;
const SHOWN_LINES = 20;

export function thumbnailUrl(run: Run, timeNs: number): string {
  return ofRun(`thumbnails/${timeNs}`, { run: run.key });
}

/** The frame, the calls and the log at one time. */
export function Moment({ run, timeNs, thumbnails }: { run: Run; timeNs: number; thumbnails: number[] }): VNode {
  const calls = useApi<CallPage>(ofRun('calls', { at: timeNs, limit: SHOWN_CALLS }), run.traceSize).data?.calls;
  const output = useApi<Output>(ofRun('output', { to: timeNs, limit: SHOWN_LINES }), run.lines).data;
  const frameNs = thumbnails.findLast((at) => at <= timeNs);
  return (
    <section class="moment" aria-label="Moment">
      <div>
        <h3>{frameNs === undefined ? 'Frame' : `Frame at ${seconds(frameNs, 3)} s`}</h3>
        {frameNs === undefined ? (
          <Empty title="None was kept by then" />
        ) : (
          <img src={thumbnailUrl(run, frameNs)} alt="The screen" />
        )}
      </div>
      <div>
        <h3>Output up to {seconds(timeNs, 3)} s</h3>
        <Log output={output} />
      </div>
      <div class="wide" role="listbox" aria-label="Calls from then on">
        <h3>Calls from {seconds(timeNs)} s on</h3>
        {calls?.length === 0 && <Empty title="There are no more" />}
        {calls?.map((call) => (
          <Call call={call} onPick={() => navigate({ ...NO_FILTER, view: 'calls', call: String(call.id) })} />
        ))}
      </div>
    </section>
  );
}
