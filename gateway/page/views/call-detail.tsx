import type { ComponentChildren, VNode } from 'preact';
import type { CallDetail, RawMessage, Run } from '../../schemas';
import { useApi } from '../api';
import { counted, hexDump, seconds, span } from '../format';
import { Badge, Empty } from '../parts';
import { navigate, ofRun } from '../place';
import { openFailMenu } from './fail-menu';

function valueOf(value: unknown): ComponentChildren {
  if (typeof value !== 'object' || value === null) {
    const isWide = typeof value === 'number' && Number.isInteger(value) && value > 9;
    return isWide ? `${value} (0x${value.toString(16)})` : String(value);
  }
  if ('hex' in value && 'size' in value) return <Bytes hex={String(value.hex)} size={Number(value.size)} />;
  return <Fields fields={value} />;
}

function Fields({ fields }: { fields: object }): VNode {
  return <dl>{Object.entries(fields).flatMap(([name, value]) => [<dt>{name}</dt>, <dd>{valueOf(value)}</dd>])}</dl>;
}

function Bytes({ name, hex, size }: { name?: string; hex: string; size: number }): VNode {
  const kept = hex.length / 2;
  return (
    <details open={name !== undefined}>
      <summary>
        {name && `${name}, `}
        {counted(size, 'byte')}
        {kept < size && `, of which the trace has ${kept}`}
      </summary>
      <pre>{hexDump(hex)}</pre>
    </details>
  );
}

function Message({ title, fields, raw }: { title: string; fields: object; raw: RawMessage | undefined }): VNode {
  return (
    <section>
      <h3>{title}</h3>
      {Object.keys(fields).length > 0 ? (
        <Fields fields={fields} />
      ) : (
        <p class="faint">{raw ? 'No fields' : 'No message'}</p>
      )}
      {raw?.handles.map((handle) => (
        <p class="mono">Handle {handle}</p>
      ))}
      {raw?.buffers.map(({ name, ...buffer }) => (
        <Bytes name={`Buffer ${name}`} {...buffer} />
      ))}
      {raw?.data && <Bytes name="Raw data" hex={raw.data} size={raw.data.length / 2} />}
    </section>
  );
}

export function CallPane({ id, run }: { id: number; run: Run }): VNode {
  const { data: call, error } = useApi<CallDetail>(ofRun(`calls/${id}`), run.traceSize);
  const close = <button onClick={() => navigate({ call: undefined })}>Close</button>;
  if (!call) return <div class="call-pane">{error && <Empty title={error}>{close}</Empty>}</div>;
  return (
    <section class="call-pane" aria-label="Call">
      <div class="bar">
        <h2 class="mono">
          {call.interface && `${call.interface}.`}
          {call.command}
          {call.nested && ` ${call.nested}`}
        </h2>
        {call.marks.map((mark) => (
          <Badge kind={mark} />
        ))}
        <div class="bar last">
          {call.suggestedFault && (
            <button class="danger" aria-haspopup="menu" onClick={(event) => openFailMenu(id, event.currentTarget)}>
              Fail this call…
            </button>
          )}
          <button onClick={() => navigate({ view: 'timeline', at: String(call.timeNs) })}>Show in timeline</button>
          {close}
        </div>
      </div>
      <p>
        <span class="faint">
          Call {call.id} at {seconds(call.timeNs)} s, from {call.caller} to {call.port || 'a guest'} on session{' '}
          {call.session}:
        </span>{' '}
        <b>{call.result ?? 'no reply'}</b>
        {call.latencyNs ? ` after ${span(call.latencyNs)}` : ''}
        {call.fault && (
          <>
            , by the rule <code>{call.fault}</code>
          </>
        )}
      </p>
      <div class="messages">
        <Message title="Request" fields={call.inputFields} raw={call.request} />
        <Message title="Reply" fields={call.outputFields} raw={call.reply} />
      </div>
    </section>
  );
}
