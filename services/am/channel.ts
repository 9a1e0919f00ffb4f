import { AmResult } from '#horizon/results/am';
import type { Event } from '#runtime/handles';

/** A program that never reads an applet's replies loses the oldest. */
const MAX_WAITING = 256;

/** What an applet has sent and its caller has yet to take. The event is signalled while there is any. */
export class Channel {
  private readonly waiting: Uint8Array[] = [];

  constructor(readonly event: Event) {}

  push(data: Uint8Array): void {
    if (this.waiting.push(data) > MAX_WAITING) this.waiting.shift();
    this.event.signal();
  }

  pop(): Uint8Array {
    const data = this.waiting.shift();
    if (!data) throw AmResult.NoDataInChannel;
    if (this.waiting.length === 0) this.event.clear();
    return data;
  }
}
