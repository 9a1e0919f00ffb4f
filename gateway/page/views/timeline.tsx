import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Run, Timeline } from '../../schemas';
import { useApi } from '../api';
import { number, seconds, span } from '../format';
import { Empty, type ViewProps } from '../parts';
import { navigate, ofRun, place } from '../place';
import { Moment, thumbnailUrl } from './moment';

const BUCKETS = 240;
const TICKS = 6;
const FILM_SLOTS = 10;
const ZOOM = 4;
const MIN_SPAN_NS = 10_000;
/** Of a lane's height: one call must be visible beside a thousand. */
const LEAST_BAR = 0.3;

/** Bars that stand on the bottom of a box of `values.length` by 1. */
function barsOf(values: number[], heightOf: (value: number) => number): string {
  return values.map((value, at) => (value > 0 ? `M${at} 1v-${heightOf(value).toFixed(3)}h1V1z` : '')).join('');
}

function Track({
  name,
  note,
  kind,
  children,
}: {
  name: string;
  note?: string;
  kind: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class={`track ${kind}`}>
      <span>
        {name}
        {note && <small>{note}</small>}
      </span>
      <div>{children}</div>
    </div>
  );
}

function Bars({ values, failures = [], least }: { values: number[]; failures?: number[]; least: number }): VNode {
  const most = Math.max(...values);
  return (
    <svg viewBox={`0 0 ${values.length} 1`} preserveAspectRatio="none" aria-hidden>
      <path d={barsOf(values, (value) => least + ((1 - least) * value) / most)} />
      <path class="failures" d={barsOf(failures, () => 1)} />
    </svg>
  );
}

function Tracks({ run, timeline }: { run: Run; timeline: Timeline }): VNode {
  const { fromNs, toNs, lanes, callsPerSecond, worstLatencyNs, frames, thumbnails } = timeline;
  const along = (count: number, shift: number): number[] =>
    Array.from({ length: count }, (_, at) => fromNs + ((at + shift) * (toNs - fromNs)) / count);
  const digits = Math.max(2, Math.min(6, Math.ceil(11 - Math.log10(toNs - fromNs))));
  const film = along(FILM_SLOTS, 1).map((timeNs) => thumbnails.findLast((at) => at <= timeNs));
  return (
    <>
      <Track name="Guest time" kind="axis">
        {along(TICKS, 0).map((timeNs) => (
          <time>{seconds(timeNs, digits)} s</time>
        ))}
      </Track>
      <Track name="Screen" kind="film">
        {thumbnails.length === 0 && <p class="faint">Pictures are kept only while a dashboard serves the run.</p>}
        {thumbnails.length > 0 &&
          film.map((at) => (at === undefined ? <i /> : <img src={thumbnailUrl(run, at)} alt="" draggable={false} />))}
      </Track>
      <Track name="Call rate" note={`up to ${number(Math.max(...callsPerSecond))}/s`} kind="plot">
        <Bars values={callsPerSecond} least={0.03} />
      </Track>
      <Track name="Latency" note={`up to ${span(Math.max(...worstLatencyNs))}`} kind="plot latency">
        <Bars values={worstLatencyNs} least={0.03} />
      </Track>
      <Track name="Frames" kind="frames">
        <Bars values={frames} least={LEAST_BAR} />
      </Track>
      {lanes.map(({ name, role, calls, failures }) => (
        <Track name={role === 'caller' ? `from ${name}` : `to ${name}`} kind={role}>
          <Bars values={calls} failures={failures} least={LEAST_BAR} />
        </Track>
      ))}
    </>
  );
}

export function TimelineView({ run }: ViewProps): VNode {
  const { at } = place.use();
  const [range, setRange] = useState<{ from: number; to: number }>();
  const { data: timeline, error } = useApi<Timeline>(
    ofRun('timeline', { ...range, buckets: BUCKETS }),
    `${run.traceSize} ${run.timeNs}`,
  );
  if (!timeline) return <Empty title={error ?? 'Loading…'} />;

  const { fromNs, toNs } = timeline;
  const momentNs = Number(at) >= 0 ? Number(at) : undefined;
  const fraction = ((momentNs ?? fromNs) - fromNs) / (toNs - fromNs);
  const pick = (part: number): void =>
    navigate({ at: String(Math.round(fromNs + Math.max(0, Math.min(1, part)) * (toNs - fromNs))) });
  const zoom = (factor: number): void => {
    const length = Math.max(MIN_SPAN_NS, (toNs - fromNs) * factor);
    const from = Math.max(0, Math.min((momentNs ?? (fromNs + toNs) / 2) - length / 2, run.timeNs - length));
    setRange(length >= run.timeNs ? undefined : { from, to: from + length });
  };
  const onPointer = (event: PointerEvent): void => {
    if (event.buttons === 1) pick(event.offsetX / (event.target as HTMLElement).clientWidth);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) pick(fraction + step / BUCKETS);
  };

  return (
    <div class="timeline">
      <div class="bar toolbar">
        <button onClick={() => zoom(1 / ZOOM)}>Zoom in</button>
        <button disabled={!range} onClick={() => zoom(ZOOM)}>
          Zoom out
        </button>
        <button disabled={!range} onClick={() => setRange(undefined)}>
          Whole run
        </button>
        <span class="faint">Pick a moment to see its frame, calls and output. Red marks failed calls.</span>
      </div>
      <div class="chart">
        <div class="tracks">
          <Tracks run={run} timeline={timeline} />
          <div
            class="picker"
            role="slider"
            aria-label="Guest time"
            tabIndex={0}
            aria-valuemin={fromNs}
            aria-valuemax={toNs}
            aria-valuenow={momentNs ?? fromNs}
            onPointerDown={onPointer}
            onPointerMove={onPointer}
            onKeyDown={onKeyDown}
          >
            {momentNs !== undefined && fraction >= 0 && fraction <= 1 && <i style={{ left: `${100 * fraction}%` }} />}
          </div>
        </div>
      </div>
      {momentNs !== undefined && <Moment run={run} timeNs={momentNs} thumbnails={timeline.thumbnails} />}
    </div>
  );
}
