import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Overview, Submission, Worker } from '../../farm/schemas';
import { counted, duration, number, size } from '../format';
import { Badge, Empty, Table } from '../parts';
import { buildName, FarmPage, Link, Panel, placeOf, Tile, When } from './parts';
import { useFarm } from './use-farm';

/** The second is the most that the API gives. */
const SUBMISSIONS = { few: 12, many: 1000 };
const SHOWN_SET_ASIDE = 10;

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function SubmissionState({ of: { isCancelled, tally, done, caseCount } }: { of: Submission }): VNode {
  if (isCancelled) return <Badge kind="cancelled" />;
  if (tally) return tally.failed ? <Badge kind="failed">{number(tally.failed)} failed</Badge> : <Badge kind="passed" />;
  return done < caseCount ? <Badge kind="busy">in progress</Badge> : <Badge kind="ran">not collected</Badge>;
}

function Progress({ of: { tally, done, caseCount } }: { of: Submission }): VNode {
  const { passed = 0, failed = 0 } = tally ?? {};
  const parts = { passed, failed, busy: Math.max(0, done - passed - failed), waiting: caseCount - done };
  return (
    <div class="progress">
      <div class="meter">
        {Object.entries(parts).map(([kind, count]) => (
          <i class={kind} style={{ flexGrow: String(count) }} />
        ))}
      </div>
      {number(done)} of {number(caseCount)}
    </div>
  );
}

function Submissions({ submissions }: Overview): VNode {
  if (submissions.length === 0) {
    return (
      <Empty title="Nothing has been submitted">
        Send a suite with <code>atoll farm submit atoll.yaml --farm URL</code>
      </Empty>
    );
  }
  const rows = submissions.map((one) => [
    <Link to={{ submission: one.id }}>{one.label || one.id}</Link>,
    one.suite,
    <SubmissionState of={one} />,
    <Progress of={one} />,
    one.tally && number(one.tally.cached),
    one.submitter,
    <When ms={one.submittedAtMs} />,
  ]);
  return <Table head={['Build', 'Suite', 'State', 'Cases', 'From the cache', 'By', 'Submitted']} rows={rows} />;
}

function WorkerState({ of: { trouble, isDraining, running } }: { of: Worker }): VNode {
  if (trouble) return <Badge kind="failed">takes no jobs</Badge>;
  return <Badge kind={isDraining ? 'draining' : running.length > 0 ? 'busy' : 'idle'} />;
}

function Workers({ workers }: Overview): VNode {
  if (workers.length === 0) {
    return (
      <Empty title="No worker has joined">
        Start one on any host with <code>atoll farm worker --farm URL</code>
      </Empty>
    );
  }
  const rows = workers.map((one) => [
    <b>{one.name}</b>,
    <WorkerState of={one} />,
    `${one.running.length} of ${one.slots}`,
    <div class="wraps">
      {one.trouble}
      {one.running.map((id) => (
        <div>
          <Link to={{ submission: id.submission }}>{id.name}</Link>
        </div>
      ))}
    </div>,
    number(one.done),
    one.host,
    <code>{one.build}</code>,
    one.net,
    <When ms={one.startedAtMs} />,
  ]);
  return (
    <Table head={['Worker', 'State', 'Jobs', 'Doing', 'Done', 'Host', 'Atoll', 'Network', 'Joined']} rows={rows} />
  );
}

function Queues({ queues }: Overview): VNode {
  if (queues.length === 0) return <Empty title="The queue is empty" />;
  const rows = queues.map(({ build, net, waiting, leased, workers }) => [
    <code>{build}</code>,
    net,
    number(waiting),
    number(leased),
    workers === 0 && waiting > 0 ? <Badge kind="failed">none takes these jobs</Badge> : number(workers),
  ]);
  return <Table head={['Atoll', 'Network', 'Waiting', 'Running', 'Workers']} rows={rows} />;
}

function SetAside({ setAside }: Overview): VNode {
  const rows = setAside
    .slice(0, SHOWN_SET_ASIDE)
    .map((one) => [
      <Link to={placeOf(one)}>{one.name}</Link>,
      one.suite,
      buildName(one),
      <div class="wraps">{one.reasons.join('\n')}</div>,
    ]);
  return (
    <Panel title="Set aside">
      <Table head={['Case', 'Suite', 'Build', 'Reason']} rows={rows} />
      {setAside.length > rows.length && <p class="faint">The latest of {counted(setAside.length, 'case')}</p>}
    </Panel>
  );
}

function Tiles({ workers, queues, storedBytes, capacityBytes, keepMs, build }: Overview): VNode {
  const slots = sum(workers.map((one) => one.slots));
  const room = capacityBytes ? `of ${size(capacityBytes)}, ` : '';
  const stranded = sum(queues.map((one) => (one.workers === 0 ? one.waiting : 0)));
  return (
    <div class="tiles">
      <Tile name="Workers" note={`the farm has Atoll ${build}`}>
        {number(workers.length)}
      </Tile>
      <Tile name="Running" note={`of ${counted(slots, 'console')}`}>
        {number(sum(workers.map((one) => one.running.length)))}
      </Tile>
      <Tile name="Waiting" note={stranded ? `${number(stranded)} that no worker takes` : 'in the queue'}>
        {number(sum(queues.map((one) => one.waiting)))}
      </Tile>
      <Tile name="Stored" note={`${room}kept for ${duration(keepMs)}`}>
        {size(storedBytes)}
      </Tile>
    </div>
  );
}

export function OverviewPage(): VNode {
  const [limit, setLimit] = useState(SUBMISSIONS.few);
  return (
    <FarmPage of={useFarm<Overview>(`/api/farm?limit=${limit}`)}>
      {(farm) => (
        <>
          <Tiles {...farm} />
          <Panel title="Submissions">
            <Submissions {...farm} />
            {limit === SUBMISSIONS.few && farm.submissions.length === limit && (
              <button onClick={() => setLimit(SUBMISSIONS.many)}>Show earlier ones</button>
            )}
          </Panel>
          <Panel title="Queue">
            <Queues {...farm} />
          </Panel>
          {farm.setAside.length > 0 && <SetAside {...farm} />}
          <Panel title="Workers">
            <Workers {...farm} />
          </Panel>
        </>
      )}
    </FarmPage>
  );
}
