// What a process and its descendants use, from /proc.
import { readFileSync } from 'node:fs';

/** USER_HZ, the unit of the times in /proc. */
const TICKS_PER_SECOND = 100;

/** A process may end at any moment. */
function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function sumOverTree(pid: number, measure: (pid: number) => number): number {
  const children = readOrEmpty(`/proc/${pid}/task/${pid}/children`).split(' ').filter(Boolean);
  return children.reduce((total, child) => total + sumOverTree(Number(child), measure), measure(pid));
}

/** As PSS, so that a shared page counts once. */
export function megabytesOfTree(root: number): number {
  return sumOverTree(
    root,
    (pid) => Number(/^Pss: +(\d+)/m.exec(readOrEmpty(`/proc/${pid}/smaps_rollup`))?.[1] ?? 0) / 1024,
  );
}

export function cpuSecondsOfTree(root: number): number {
  return sumOverTree(root, (pid) => {
    const [user = 0, system = 0] = readOrEmpty(`/proc/${pid}/stat`)
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11);
    return (Number(user) + Number(system)) / TICKS_PER_SECOND;
  });
}
