import { MILLISECOND, SECOND } from '#horizon/time';
import type { DecodedCall, Plain } from './decode';

const SHOWN_BYTES = 24;
const SHOWN_ITEMS = 4;

function formatBytes(hex: string, size: number): string {
  const start = Buffer.from(hex.slice(0, 2 * SHOWN_BYTES), 'hex');
  const isText = /^[\t\n\r -~]*$/.test(start.toString('latin1'));
  const shown = isText ? JSON.stringify(start.toString('latin1')) : `<${start.toString('hex')}>`;
  return size > start.length ? `${shown}... (${size} bytes)` : shown;
}

function formatValue(value: Plain): string {
  if (typeof value === 'string') return /^(-?\d+|<[\w ]+>)$/.test(value) ? value : JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) {
    const more = value.length > SHOWN_ITEMS ? [`${value.length - SHOWN_ITEMS} more`] : [];
    return `[${[...value.slice(0, SHOWN_ITEMS).map(formatValue), ...more].join(', ')}]`;
  }
  return typeof value.hex === 'string' ? formatBytes(value.hex, Number(value.size)) : `{${formatFields(value)}}`;
}

export function formatFields(fields: Record<string, Plain>): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name}: ${formatValue(value)}`)
    .join(', ');
}

export function formatTime(timeNs: number): string {
  return (timeNs / SECOND).toFixed(6).padStart(11);
}

export function titleOf(call: DecodedCall): string {
  return `${call.port || 'session'} ${call.interface ? `${call.interface}.` : ''}${call.command}`;
}

/** One line, as strace would show it. */
export function formatCall(call: DecodedCall): string {
  const { timeNs, caller, input, output = {}, result, latencyNs, fault, isUnimplemented } = call;
  const values = Object.keys(output).length > 0 ? `{${formatFields(output)}}` : '';
  return [
    `${formatTime(timeNs)} [${caller}] ${titleOf(call)}(${formatFields(input)}) = ${values || (result?.text ?? 'no reply')}`,
    latencyNs ? ` <${(latencyNs / MILLISECOND).toFixed(3)} ms>` : '',
    isUnimplemented ? ' [unimplemented]' : '',
    fault ? ` [fault ${fault}]` : '',
  ].join('');
}
