import type { VNode } from 'preact';
import { Empty, Table, type ViewProps } from '../parts';
import { navigate, NO_FILTER } from '../place';

export function ThreadsView({ run: { threads, handles, leaks, isLive } }: ViewProps): VNode {
  const threadRows = threads.map(({ id, processId, state, location }) => [
    <button
      class="link"
      title="Show its calls"
      onClick={() => navigate({ ...NO_FILTER, view: 'calls', caller: `thread ${id}` })}
    >
      thread {id}
    </button>,
    processId,
    state,
    <code>{location}</code>,
  ]);
  const handleRows = handles.map(({ handle, processId, object }) => [
    <code>0x{handle.toString(16)}</code>,
    processId,
    object,
  ]);
  return (
    <div class="page">
      <h2>{isLive ? 'Threads' : 'Threads at the end'}</h2>
      {threads.length > 0 ? (
        <Table head={['Thread', 'Process', 'State', 'At']} rows={threadRows} />
      ) : (
        <Empty title="There are none" />
      )}
      <h2>{isLive ? 'Handles' : 'Left open at exit'}</h2>
      {isLive && <Table head={['Handle', 'Process', 'Object']} rows={handleRows} />}
      {!isLive && leaks.length > 0 && <Table head={['Object']} rows={leaks.map((leak) => [leak])} />}
      {!isLive && leaks.length === 0 && (
        <Empty title="Nothing is listed">
          Handles are listed while a run is live, and when a program exits with some open.
        </Empty>
      )}
    </div>
  );
}
