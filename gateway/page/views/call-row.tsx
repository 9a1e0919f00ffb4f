import type { VNode } from 'preact';
import type { CallRow } from '../../schemas';
import { seconds, span } from '../format';
import { Badge } from '../parts';
import { openFailMenu } from './fail-menu';

/** A result's name, or else its code. */
function shortResult({ result, marks }: CallRow): string {
  if (result === undefined) return 'no reply';
  if (result === 'success') return marks.includes('failed') ? 'errno' : 'ok';
  return /\((.+)\)/.exec(result)?.[1] ?? result;
}

export function CallHead(): VNode {
  return (
    <div class="call head" aria-hidden>
      <span class="numeric">Time</span>
      <span>Caller</span>
      <span>Port</span>
      <span>Call</span>
      <span class="numeric">Result</span>
      <span class="numeric">Latency</span>
    </div>
  );
}

export function Call({
  call,
  isSelected = false,
  onPick,
}: {
  call: CallRow;
  isSelected?: boolean;
  onPick(): void;
}): VNode {
  const { id, timeNs, caller, port, command, nested, input, output, result, latencyNs, marks } = call;
  return (
    <div class={`call ${marks.join(' ')}`} role="option" id={`call-${id}`} aria-selected={isSelected} onClick={onPick}>
      <span class="numeric faint">{seconds(timeNs)}</span>
      <span class="faint">{caller}</span>
      <span class="port">{port || 'session'}</span>
      <span>
        {marks
          .filter((mark) => mark === 'injected' || mark === 'unimplemented')
          .map((mark) => (
            <Badge kind={mark} />
          ))}
        {call.interface && <span class="faint">{nested ? `${command} ` : `${call.interface}.`}</span>}
        <b>{nested ?? command}</b>
        <span class="faint">
          ({input}){output && ` → ${output}`}
        </span>
      </span>
      <span class="result" title={result}>
        {shortResult(call)}
      </span>
      <span class="numeric latency">{latencyNs === undefined ? '…' : span(latencyNs)}</span>
      <button
        class="danger"
        tabIndex={-1}
        aria-haspopup="menu"
        title="Fail this call (F)"
        onClick={(event) => {
          event.stopPropagation();
          openFailMenu(id, event.currentTarget);
        }}
      >
        Fail…
      </button>
    </div>
  );
}
