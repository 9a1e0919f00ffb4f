import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { State, StateEvent } from '../schemas';
import { notice } from './api';
import { Farm } from './farm/farm';
import { size } from './format';
import { Header } from './header';
import { follow } from './live/stream';
import { Empty } from './parts';
import { Workspace } from './workspace';

const NOTICE_MS = 5000;

function Notice(): VNode | null {
  const shown = notice.use();
  useEffect(() => {
    const timer = shown && !shown.isError ? setTimeout(() => notice.set(undefined), NOTICE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  if (!shown) return null;
  return (
    <div class={`notice ${shown.isError ? 'error' : ''}`} role={shown.isError ? 'alert' : 'status'}>
      <span>{shown.text}</span>
      <button onClick={() => notice.set(undefined)}>Dismiss</button>
    </div>
  );
}

function Welcome({ state }: { state: State | undefined }): VNode {
  if (!state?.acceptsRuns) return <Empty title={state ? 'The run is about to start' : 'Connecting…'} />;
  return (
    <div class="welcome">
      <Empty title="Drop a program here to run it">
        An .nro, .nso or .nsp of up to {size(state.maxUploadSize)}. Or use this console from a terminal:
      </Empty>
      <pre>atoll run app.nro --console {location.origin}</pre>
    </div>
  );
}

export function App(): VNode {
  const [{ state, dropped = 0 }, setEvent] = useState<Partial<StateEvent>>({});
  const [isBroken, setBroken] = useState(false);
  useEffect(() => {
    const onMessage = (text: string): void => {
      setEvent(JSON.parse(text) as StateEvent);
      setBroken(false);
    };
    return follow('state', onMessage, () => setBroken(true));
  }, []);
  if (state?.hasFarm)
    return (
      <>
        <Farm />
        <Notice />
      </>
    );
  return (
    <>
      <Header state={state} dropped={dropped} />
      {isBroken && (
        <p class="banner" role="alert">
          The gateway does not answer, so this may be out of date. Trying again…
        </p>
      )}
      {state?.run ? <Workspace key={state.run.key} state={state} run={state.run} /> : <Welcome state={state} />}
      <Notice />
    </>
  );
}
