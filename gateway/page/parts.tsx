// Small pieces that several views use.
import type { ComponentChildren, VNode } from 'preact';
import type { Output, Run, State } from '../schemas';
import { counted, plainText, seconds } from './format';

export interface ViewProps {
  state: State;
  run: Run;
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Badge({ kind, children }: { kind: string; children?: ComponentChildren }): VNode {
  return <span class={`badge ${kind}`}>{children ?? kind}</span>;
}

interface TableProps {
  head: string[];
  rows: ComponentChildren[][];
  /** The index of a row to mark. */
  current?: number;
}

export function Table({ head, rows, current }: TableProps): VNode {
  return (
    <table>
      <thead>
        <tr>
          {head.map((name) => (
            <th>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, index) => (
          <tr aria-current={index === current || undefined}>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface ChoiceProps {
  label: string;
  /** What stands for no choice. */
  any: string;
  value: string | undefined;
  options: readonly string[];
  onChange(value: string): void;
}

export function Choice({ label, any, value = '', options, onChange }: ChoiceProps): VNode {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      <option value="">{any}</option>
      {[...new Set([...options, value])].filter(Boolean).map((option) => (
        <option value={option}>{option}</option>
      ))}
    </select>
  );
}

export function Log({ output }: { output: Output | undefined }): VNode | null {
  if (!output) return null;
  if (output.lines.length === 0) return <Empty title="No output">Debug output and lm's log appear here.</Empty>;
  // The box is laid out from its bottom, so it follows new lines until the user scrolls up.
  return (
    <div class="log" tabIndex={0} role="log">
      <div>
        {output.omitted > 0 && <p class="faint">{counted(output.omitted, 'earlier line')} in guest.log</p>}
        {output.lines.map(({ timeNs, text }) => (
          <p>
            <time>{seconds(timeNs, 3)}</time>
            <span>{plainText(text)}</span>
          </p>
        ))}
      </div>
    </div>
  );
}
