// The console's processes, with the guest's calls fanning out from the kernel to the sysmodules.
import type { VNode } from 'preact';
import type { Process, Run } from '../../schemas';
import { act } from '../api';
import { counted, number, size } from '../format';
import { Badge, Empty, type ViewProps } from '../parts';
import { navigate, NO_FILTER } from '../place';

/** As in charts.css: a card with its gap. */
const PITCH = 48;
const FAN_WIDTH = 170;
const ARC_WIDTH = 110;
const MAX_STROKE = 7;

function Card({ process: { name, state, pid, restarts, residentBytes, isSysmodule } }: { process: Process }): VNode {
  const kill = () =>
    act(`/api/sysmodules/${name}/kill`, undefined, { done: `${name} was killed; a new process serves new sessions` });
  return (
    <div class="card" role="group" aria-label={name}>
      {isSysmodule ? (
        <button
          class="link"
          title="Show its calls"
          onClick={() => navigate({ ...NO_FILTER, view: 'calls', service: name })}
        >
          {name}
        </button>
      ) : (
        <b>{name}</b>
      )}
      <Badge kind={state} />
      <span class="faint">
        {pid > 0 ? `PID ${pid}` : 'elsewhere'}
        {residentBytes !== undefined && ` · ${size(residentBytes)}`}
        {restarts > 0 && <b> · {counted(restarts, 'restart')}</b>}
      </span>
      {isSysmodule && state === 'running' && (
        <button class="danger last" onClick={kill}>
          Kill
        </button>
      )}
    </div>
  );
}

function Edges({
  traffic,
  names,
  isFan,
  originY,
}: {
  traffic: Run['traffic'];
  names: string[];
  isFan: boolean;
  originY: number;
}): VNode {
  const most = Math.max(2, ...traffic.map(({ calls }) => calls));
  const yOf = (name: string): number => (names.indexOf(name) + 0.5) * PITCH;
  const edges = traffic.filter(
    ({ from, to }) => names.includes(to) && (isFan ? from === 'guest' : names.includes(from)),
  );
  return (
    <svg class="edges" width={isFan ? FAN_WIDTH : ARC_WIDTH} height={Math.max(names.length * PITCH, originY + PITCH)}>
      {edges.map(({ from, to, calls }) => {
        const [start, end] = [isFan ? originY : yOf(from), yOf(to)];
        const curve = isFan
          ? `M0 ${start}C70 ${start} 40 ${end} 110 ${end}H${FAN_WIDTH}`
          : `M0 ${start}C60 ${start} 60 ${end} 0 ${end}`;
        return (
          <g>
            <title>{`${from} to ${to}: ${counted(calls, 'call')}`}</title>
            <path d={curve} stroke-width={1 + ((MAX_STROKE - 1) * Math.log(calls)) / Math.log(most)} />
            <text
              x={isFan ? FAN_WIDTH - 6 : ARC_WIDTH - 58}
              y={isFan ? end - 7 : (start + end) / 2}
              text-anchor={isFan ? 'end' : 'start'}
            >
              {number(calls)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

export function ProcessesView({ state: { processes }, run: { traffic } }: ViewProps): VNode {
  if (processes.length === 0)
    return <Empty title="No processes are known">The run was cut off before it could write its result.</Empty>;
  const cores = processes.filter(({ isSysmodule }) => !isSysmodule);
  const sysmodules = processes.filter(({ isSysmodule }) => isSysmodule).sort((a, b) => a.name.localeCompare(b.name));
  const edges = {
    traffic,
    names: sysmodules.map(({ name }) => name),
    originY: (cores.findIndex(({ name }) => name === 'kernel') + 0.5) * PITCH,
  };
  return (
    <div class="page">
      <p class="faint">
        Lines count calls: on the left the guest's, through the kernel, and on the right those between sysmodules.
      </p>
      <div class="map">
        <div>
          {cores.map((process) => (
            <Card key={process.name} process={process} />
          ))}
        </div>
        <Edges {...edges} isFan />
        <div class="sysmodules">
          {sysmodules.map((process) => (
            <Card key={process.name} process={process} />
          ))}
        </div>
        <Edges {...edges} isFan={false} />
      </div>
    </div>
  );
}
