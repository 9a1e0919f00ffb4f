import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ATOLL } from './measure';

/** Keeps a command that prints its address, such as `atoll up`, running while `use` works. */
export async function serving<T>(args: string[], use: (address: string, pid: number) => Promise<T>): Promise<T> {
  const child = spawn(process.execPath, [...ATOLL.slice(1), ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(child, 'close');
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
    if (!child.pid || !String(line).startsWith('http')) throw new Error(`atoll ${args.join(' ')} did not start`);
    return await use(String(line).trim(), child.pid);
  } finally {
    child.kill();
    await closed;
  }
}
