export function seconds(timeNs: number, digits = 6): string {
  return (timeNs / 1e9).toFixed(digits);
}

export function span(ns: number): string {
  if (ns === 0) return '0';
  const [unit, size] = ns >= 1e9 ? ['s', 1e9] : ns >= 1e6 ? ['ms', 1e6] : ['µs', 1e3];
  return `${Number((ns / size).toPrecision(3))} ${unit}`;
}

const GROUPED = new Intl.NumberFormat('en-US');

export function number(value: number): string {
  return GROUPED.format(value);
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function size(bytes: number): string {
  if (bytes >= 2 ** 30) return `${Number((bytes / 2 ** 30).toFixed(1))} GiB`;
  return bytes >= 2 ** 20 ? `${Math.round(bytes / 2 ** 20)} MiB` : `${Math.round(bytes / 2 ** 10)} KiB`;
}

const UNITS_MS = { day: 86_400_000, hour: 3_600_000, minute: 60_000 };

/** In the largest unit of which it has two. */
export function duration(ms: number): string {
  const [unit, unitMs] = Object.entries(UNITS_MS).find(([, each]) => ms >= 2 * each) ?? ['second', 1000];
  return counted(Math.round(ms / unitMs), unit);
}

export function ago(atMs: number): string {
  const ms = Date.now() - atMs;
  return ms < 2 * UNITS_MS.minute ? 'just now' : `${duration(ms)} ago`;
}

/** The gateway's messages start in lower case. */
export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1);
}

/** Without the codes that colour text on a terminal. */
export function plainText(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replaceAll(/\x1b\[[\d;]*[A-Za-z]/g, '').trimEnd();
}

const BYTES_PER_LINE = 16;

export function hexDump(hex: string): string {
  const lines = hex.match(new RegExp(`.{1,${2 * BYTES_PER_LINE}}`, 'g')) ?? [];
  const dumped = lines.map((line, index) => {
    const bytes = line.match(/../g) ?? [];
    const text = String.fromCharCode(...bytes.map((byte) => parseInt(byte, 16))).replaceAll(/[^ -~]/g, '.');
    const words = (line.match(/.{1,8}/g) ?? []).join(' ');
    return `${(index * BYTES_PER_LINE).toString(16).padStart(4, '0')}  ${words.padEnd(35)}  ${text}`;
  });
  // As hexdump does, a star stands for lines that repeat the one before.
  const isRepeat = (index: number): boolean => index > 0 && lines[index] === lines[index - 1];
  return dumped.flatMap((line, index) => (!isRepeat(index) ? [line] : isRepeat(index - 1) ? [] : ['*'])).join('\n');
}
