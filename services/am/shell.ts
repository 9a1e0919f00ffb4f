import type { Client } from '#horizon/ipc/interface';
import { ISystemManager } from '#horizon/sysmodules/apm/sysmodule';
import { Focus, type UserAction } from '#proto/input';
import type { System } from '#runtime/system';
import { Answers } from './applets/answers';
import { Layers } from './layers';
import { StorageHeap } from './storage';

type Listener = (action: NonNullable<UserAction['action']>) => void;

/** The console around the programs: what its user has done, and what am shares among them. */
export class Shell {
  readonly answers = new Answers();
  readonly heap = new StorageHeap();
  readonly layers: Layers;
  isDocked: boolean;
  focus = Focus.UNSPECIFIED;
  private readonly listeners = new Set<Listener>();
  private apmSession: Promise<Client<typeof ISystemManager>> | undefined;

  constructor(readonly system: System) {
    this.isDocked = system.settings.docked;
    this.layers = new Layers(system);
    system.onUserAction(({ action }) => {
      if (action?.$case === 'dock') this.isDocked = action.value;
      if (action?.$case === 'focus') this.focus = action.value;
      if (action?.$case === 'answer') this.answers.add(action.value);
      if (action) for (const listener of [...this.listeners]) listener(action);
    });
  }

  get apm(): Promise<Client<typeof ISystemManager>> {
    return (this.apmSession ??= this.system.connect('apm:sys', ISystemManager));
  }

  /** Hears each action once the shell has taken it in, until the returned function is called. */
  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}
