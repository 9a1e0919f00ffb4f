// What a benchmark is, and how its figures are taken and shown.

/** One quantity, measured several times for Atoll and, in the same run, for what it is compared with. */
export interface Figure {
  label: string;
  unit: string;
  atoll: number[];
  peer: { name: string; values: number[] };
}

export interface Benchmark {
  name: string;
  run(rounds: number): Promise<Figure[]>;
}

/** Alternates between the two, so that a change in the machine's load falls on both. */
export async function inTurn<T>(rounds: number, atoll: () => Promise<T>, peer: () => Promise<T>): Promise<[T[], T[]]> {
  const results: [T[], T[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    results[0].push(await atoll());
    results[1].push(await peer());
  }
  return results;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

function withSpread(values: number[]): string {
  const show = (value: number): number => Number(value.toPrecision(3));
  return `${show(median(values))} (${show(Math.min(...values))} to ${show(Math.max(...values))})`;
}

export const TABLE_HEAD = '| Work | Unit | Atoll | Peer | Atoll / peer |\n|---|---|---|---|---|';

export function tableRow({ label, unit, atoll, peer }: Figure): string {
  const ratios = atoll.map((value, round) => value / (peer.values[round] ?? NaN));
  return `| ${label} | ${unit} | ${withSpread(atoll)} | ${peer.name}: ${withSpread(peer.values)} | ${withSpread(ratios)} |`;
}
