// The processes that a command of a test has started.
import { readFileSync } from 'node:fs';

export function childrenOf(parent: number | undefined): number[] {
  return readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

/** The name is as under `processes` in result.json. */
export function childrenNamed(parent: number | undefined, name: string): number[] {
  const title = name === 'nats' ? 'nats-server' : `atoll ${name}`;
  const isNamed = (pid: number) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0')[0] === title;
  return childrenOf(parent).filter(isNamed);
}

export function childNamed(parent: number | undefined, name: string): number {
  const [child] = childrenNamed(parent, name);
  if (!child) throw new Error(`process ${parent} has no child named ${name}`);
  return child;
}

/** An orphan that nobody has reaped yet is as good as gone. */
export function isAlive(pid: number): boolean {
  try {
    return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}
