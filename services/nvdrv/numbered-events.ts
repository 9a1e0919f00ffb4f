import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';

/** A device whose events are numbered from 1, and made when first asked for. */
export class NumberedEvents {
  private readonly events = new Map<number, Event>();

  constructor(
    protected readonly system: System,
    private readonly eventCount: number,
  ) {}

  queryEvent(id: number): Event {
    if (id < 1 || id > this.eventCount) throw NvError.BadParameter;
    const event = this.events.get(id) ?? this.system.createEvent();
    this.events.set(id, event);
    return event;
  }

  close(): void {
    for (const event of this.events.values()) event.close();
  }
}
