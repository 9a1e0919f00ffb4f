import type { Membership } from '#mesh/membership';
import type { Exit } from './processes';

/** What keeps a console's processes: `Children` starts them itself, and `Roll` follows those that others start. */
export interface Supervisor {
  /** Every process that was started, by name; after a restart, the latest. */
  readonly pids: Record<string, number>;
  /** How often a process has been started in place of a dead one. */
  restarts: Record<string, number>;
  /** Where the PIDs are not this machine's. */
  readonly residentBytes?: Record<string, number>;
  /** Where the processes see no other folder of this one's. */
  readonly sharedFolder?: string;
  onLog: (text: string) => void;
  onExit: (exit: Exit) => void;
  isRunning(name: string): boolean;
  launch(name: string, membership: Membership): void;
  kill(name: string): Promise<void>;
  stopAll(): Promise<void>;
}
