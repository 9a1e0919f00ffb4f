// Shows a few dozen of any number of calls, and asks the gateway for those around them.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CallFilter, CallPage, Run } from '../../schemas';
import { useApi } from '../api';
import { counted, number } from '../format';
import { Empty } from '../parts';
import { navigate, ofRun, queryOf } from '../place';
import { useSize } from '../use-size';
import { Call, CallHead } from './call-row';
import { openFailMenu } from './fail-menu';

/** As in calls.css. */
const ROW_HEIGHT = 24;
/** Browsers limit the height of an element, so beyond this a pixel of scrolling passes more than a pixel of rows. */
const MAX_HEIGHT = 15_000_000;
/** A request starts on a multiple of this, and covers the window with as much again on each side. */
const BLOCK = 32;

interface Props {
  run: Run;
  filter: Record<keyof CallFilter, string | undefined>;
  selected: number | undefined;
}

export function CallList({ run, filter, selected }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const visible = Math.floor(useSize(box).height / ROW_HEIGHT);
  const [first, setFirst] = useState(0);
  const [isFollowing, setFollowing] = useState(run.isLive && selected === undefined);
  /** Asks for the page of the selected call, which a link or the timeline may have chosen. */
  const [sought, setSought] = useState(selected);

  const limit = visible + (isFollowing ? 1 : 3 * BLOCK);
  const offset = Math.max(0, (Math.floor(first / BLOCK) - 1) * BLOCK);
  const start = sought ? { id: sought } : isFollowing ? { last: 'true' } : { offset };
  const { data: page, error } = useApi<CallPage>(ofRun('calls', { ...filter, ...start, limit }), run.traceSize);
  const total = page?.total ?? 0;
  const lastFirst = Math.max(0, total - visible);
  const range = Math.min(MAX_HEIGHT, lastFirst * ROW_HEIGHT);
  const top = isFollowing ? lastFirst : Math.min(first, lastFirst);
  const callAt = (position: number) => page?.calls[position - page.offset];

  const scrollTo = (position: number): void => {
    const clamped = Math.max(0, Math.min(position, lastFirst));
    setFirst(clamped);
    if (box.current) box.current.scrollTop = (clamped / (lastFirst || 1)) * range;
  };
  useLayoutEffect(() => {
    if (!page || !visible) return;
    if (sought) scrollTo(page.offset - 2);
    else if (isFollowing) scrollTo(lastFirst);
    setSought(undefined);
  }, [page, visible, isFollowing]);

  // The pane of the selected call may have taken the room of its row.
  useLayoutEffect(() => {
    const index = page?.calls.findIndex(({ id }) => id === selected) ?? -1;
    if (page && index >= 0 && page.offset + index >= top + visible) scrollTo(page.offset + index - visible + 1);
  }, [visible]);

  const onScroll = (): void => {
    const position = Math.round(((box.current?.scrollTop ?? 0) / (range || 1)) * lastFirst);
    setFirst(position);
    if (position < lastFirst) setFollowing(false);
  };
  const pick = (position: number): void => {
    const call = callAt(Math.max(0, Math.min(position, total - 1)));
    setFollowing(false);
    if (call) navigate({ call: String(call.id) });
    if (position < top) scrollTo(position);
    else if (position >= top + visible) scrollTo(position - visible + 1);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const index = page?.calls.findIndex(({ id }) => id === selected) ?? -1;
    if (event.key === 'f' && selected && !event.ctrlKey && !event.metaKey) {
      openFailMenu(selected, document.getElementById(`call-${selected}`) ?? box.current);
    }
    if (event.key === 'Escape') navigate({ call: undefined });
    if (!step) return;
    event.preventDefault();
    pick(page && index >= 0 ? page.offset + index + step : top);
  };

  const positions = Array.from({ length: Math.min(visible + 1, total - top) }, (_, row) => top + row);
  return (
    <div class="call-list">
      <CallHead />
      <div
        ref={box}
        class="scroller"
        role="listbox"
        aria-label="Calls"
        aria-keyshortcuts="F"
        tabIndex={0}
        aria-activedescendant={selected ? `call-${selected}` : undefined}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div class="window">
          {error && <Empty title="The calls cannot be loaded">{error}</Empty>}
          {page?.total === 0 && <Empty title={run.calls ? 'No call matches the filter' : 'No calls yet'} />}
          {positions.map((position) => {
            const call = callAt(position);
            return call ? (
              <Call call={call} isSelected={call.id === selected} onPick={() => pick(position)} />
            ) : (
              <div class="call" />
            );
          })}
        </div>
        <div style={{ height: `${range}px` }} />
      </div>
      <footer>
        <span>
          {page &&
            (total === run.calls || !queryOf(filter)
              ? counted(total, 'call')
              : `${number(total)} of ${counted(Math.max(total, run.calls), 'call')}`)}
        </span>
        {run.isLive && (
          <label>
            <input type="checkbox" checked={isFollowing} onChange={() => setFollowing(!isFollowing)} /> Follow
          </label>
        )}
      </footer>
    </div>
  );
}
