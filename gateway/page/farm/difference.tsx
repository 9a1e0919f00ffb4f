// The last frames of two runs of a case, a picture of their difference, and the first call in which they part.
import type { ComponentChildren, VNode } from 'preact';
import type { Comparison, FarmCase } from '../../farm/schemas';
import { useApi } from '../api';
import { number, sentence } from '../format';
import { queryOf } from '../place';
import { buildName, Link, placeOf } from './parts';

interface Side {
  of: FarmCase;
  run: FarmCase['runs'][number];
}

function Figure({
  name,
  url,
  children,
}: {
  name: string;
  url: string | undefined;
  children: ComponentChildren;
}): VNode {
  return (
    <figure>
      <figcaption>{name}</figcaption>
      {url ? (
        <a href={url} target="_blank" title="Open at full size">
          <img src={url} alt={name} />
        </a>
      ) : (
        <p class="blank">{children}</p>
      )}
    </figure>
  );
}

function Frame({ of, run }: Side): VNode {
  const url = run.frameHash ? `/api/files/frame.png${queryOf({ farmRun: run.id })}` : undefined;
  return (
    <Figure name={`Last frame in ${buildName(of)}`} url={url}>
      The run has no frame
    </Figure>
  );
}

function FirstCall({ call, before, after }: { call: Comparison['call']; before: Side; after: Side }): VNode {
  if (!call) return <p class="faint">The calls are the same, apart from their times.</p>;
  const line = ({ of, run }: Side, text: string): VNode[] => [
    <dt>
      <Link to={{ ...placeOf(of), farmRun: run.id, call: String(call.id) }}>{buildName(of)}</Link>
    </dt>,
    <dd>{text}</dd>,
  ];
  return (
    <div role="group" aria-label="First difference">
      <h3>The traces part at call {number(call.id)}</h3>
      <dl>{[line(before, call.before), line(after, call.after)]}</dl>
    </div>
  );
}

function Compared({ before, after }: { before: Side; after: Side }): VNode {
  const pair = queryOf({ before: before.run.id, after: after.run.id });
  const { data, error } = useApi<Comparison>(`/api/farm/comparison${pair}`);
  const summary = sentence(data?.frame.summary ?? error ?? 'comparing…');
  return (
    <>
      <div class="pictures">
        <Frame {...before} />
        <Frame {...after} />
        <Figure name="Difference" url={data?.frame.pixels ? `/api/farm/difference.png${pair}` : undefined}>
          {summary}
        </Figure>
      </div>
      {data?.frame.pixels ? <p>{summary}</p> : undefined}
      {data && <FirstCall call={data.call} before={before} after={after} />}
    </>
  );
}

/** Of one of a case's consoles. */
export function Difference({
  before,
  after,
  index,
}: {
  before: FarmCase | undefined;
  after: FarmCase;
  index: number;
}): VNode | null {
  const [was, is] = [before?.runs[index], after.runs[index]];
  if (!is) return null;
  return (
    <>
      {after.runs.length > 1 && <h3>Console {index + 1}</h3>}
      {before && was ? (
        <Compared before={{ of: before, run: was }} after={{ of: after, run: is }} />
      ) : (
        <div class="pictures">
          <Frame of={after} run={is} />
        </div>
      )}
    </>
  );
}
