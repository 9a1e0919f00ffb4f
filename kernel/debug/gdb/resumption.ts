// What GDB has asked the threads to do until the next stop.
import type { Thread } from '../../threads/thread';
import { numberOf } from './inspector';

interface Action {
  isStep: boolean;
  /** Undefined for all threads that have no action of their own. */
  threadId: number | undefined;
}

export class Resumption {
  private constructor(private readonly actions: Action[]) {}

  /** Undefined if the packet resumes nothing. A signal to deliver is ignored, since Horizon has none. */
  static parse(packet: string, selected: Thread | undefined): Resumption | undefined {
    const everyThread = { isStep: false, threadId: undefined };
    if (/^(c|C\w\w)$/.test(packet)) return new Resumption([everyThread]);
    if (/^(s|S\w\w)$/.test(packet)) return new Resumption([{ isStep: true, threadId: selected?.id }, everyThread]);
    if (!/^vCont(;([cs]|[CS]\w\w)(:(-1|[\da-f]+))?)+$/.test(packet)) return undefined;
    const actions = packet
      .split(';')
      .slice(1)
      .map((action) => {
        const [verb = '', id = '-1'] = action.split(':');
        return { isStep: /^s/i.test(verb), threadId: id === '-1' ? undefined : numberOf(id) };
      });
    return new Resumption(actions);
  }

  includes(thread: Thread): boolean {
    return this.actionFor(thread) !== undefined;
  }

  steps(thread: Thread): boolean {
    return this.actionFor(thread)?.isStep ?? false;
  }

  private actionFor({ id }: Thread): Action | undefined {
    return this.actions.find(({ threadId = id }) => threadId === id);
  }
}
