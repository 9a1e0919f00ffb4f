// The host processes of one console. None can outlive the process that started them, however that ends.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

export interface Exit {
  name: string;
  /** Both are null where a process is only known to have gone. */
  code: number | null;
  signal: NodeJS.Signals | null;
  /** The end of what it wrote to standard error. */
  lastWords: string;
}

const LAST_WORDS_LENGTH = 4096;

export class Processes {
  /** Every process that was started, by name; after a restart, the latest. */
  readonly pids: Record<string, number> = {};
  /** How often a process has been started in place of a dead one. */
  restarts: Record<string, number> = {};
  onLog: (text: string) => void = () => undefined;
  onExit: (exit: Exit) => void = () => undefined;
  private readonly running = new Map<string, ChildProcess>();
  private isStopping = false;

  isRunning(name: string): boolean {
    return this.running.has(name);
  }

  /** A process that would not ignore the terminal's Ctrl-C is `detached` from it. */
  start(name: string, command: string[], environment: NodeJS.ProcessEnv, detached = false): ChildProcess | undefined {
    if (this.isStopping) return undefined;
    const child = spawn('setpriv', ['--pdeathsig', 'KILL', ...command], {
      env: { ...process.env, ...environment },
      stdio: ['ignore', 'ignore', 'pipe'],
      detached,
    });
    this.running.set(name, child);
    if (name in this.pids) this.restarts[name] = (this.restarts[name] ?? 0) + 1;
    if (child.pid !== undefined) this.pids[name] = child.pid;
    let lastWords = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      lastWords = (lastWords + text).slice(-LAST_WORDS_LENGTH);
      this.onLog(text);
    });
    child.on('error', (error) => (lastWords = error.message));
    child.on('exit', () => this.running.delete(name));
    child.on('close', (code, signal) => {
      if (this.running.get(name) === child) this.running.delete(name);
      if (!this.isStopping) this.onExit({ name, code, signal, lastWords });
    });
    return child;
  }

  async kill(name: string): Promise<void> {
    const child = this.running.get(name);
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  /** Nothing that a console's process holds needs an orderly end. */
  async stopAll(): Promise<void> {
    this.isStopping = true;
    await Promise.all([...this.running.keys()].map((name) => this.kill(name)));
  }
}

export function describeExit({ name, code, signal }: Exit): string {
  if (code === null && !signal) return `${name} has gone`;
  return signal ? `${name} was killed by ${signal}` : `${name} ended with status ${code}`;
}
