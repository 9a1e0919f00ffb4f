import { Band } from '#horizon/sysmodules/ldn/types';
import type { Unsubscribe } from '#mesh/bus';
import type { ActionFrame } from '#proto/air';
import type { Radio } from './radio';

export const MAX_ACTION_FRAME_SIZE = 0x400;
export const BEST_LINK_LEVEL = 3;
const MAX_QUEUED = 64;
const LAST_LOW_CHANNEL = 14;

export interface ReceivedFrame extends ActionFrame {
  sender: string;
}

export function bandOf(channel: number): number {
  return channel <= LAST_LOW_CHANNEL ? Band.Low : Band.High;
}

/** Short messages between consoles that share a key and no network. */
export class ActionFrames {
  private readonly queue: ReceivedFrame[] = [];
  private readonly receivers: ((frame: ReceivedFrame | undefined) => void)[] = [];
  private readonly stopListening: Unsubscribe;

  constructor(
    private readonly radio: Radio,
    private readonly key: string,
    hears: (frame: ActionFrame) => boolean,
  ) {
    this.stopListening = radio.listen((body, sender) => {
      if (body.$case !== 'actionFrame' || body.value.key !== key || !hears(body.value)) return;
      const receiver = this.receivers.shift();
      if (receiver) receiver({ ...body.value, sender });
      else if (this.queue.length < MAX_QUEUED) this.queue.push({ ...body.value, sender });
    });
  }

  send(frame: Omit<ActionFrame, 'key'>): void {
    this.radio.send(frame.destination, { $case: 'actionFrame', value: { ...frame, key: this.key } });
  }

  /** Undefined if there is none and it may not wait, or if this closes meanwhile. */
  async receive(mayWait: boolean): Promise<ReceivedFrame | undefined> {
    return this.queue.shift() ?? (mayWait ? new Promise((resolve) => this.receivers.push(resolve)) : undefined);
  }

  close(): void {
    this.stopListening();
    for (const receiver of this.receivers.splice(0)) receiver(undefined);
  }
}
