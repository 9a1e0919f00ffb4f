import type { Value } from '#horizon/binary/codec';
import { MAX_TOUCHES, TouchAttribute } from '#horizon/sysmodules/hid/pointers';
import { DeviceOffset, TouchScreenState } from '#horizon/sysmodules/hid/shared-memory';
import type { ScreenPoint, TouchChange } from '#proto/input';
import { Lifo, type Memory } from './lifo';

const FINGER_DIAMETER = 15;

interface Touch extends ScreenPoint {
  startedAt: number;
}

export class TouchScreen {
  private readonly lifo: Lifo<Value<typeof TouchScreenState>>;
  private readonly touches = new Map<number, Touch>();
  private sampledAt = 0;

  constructor(
    memory: Memory,
    private readonly clock: { now: number },
  ) {
    this.lifo = new Lifo(memory, DeviceOffset.touchScreen, TouchScreenState);
  }

  change({ finger, position }: TouchChange): void {
    if (finger >= MAX_TOUCHES) return;
    const startedAt = this.touches.get(finger)?.startedAt ?? this.clock.now;
    if (position) this.touches.set(finger, { ...position, startedAt });
    else this.touches.delete(finger);
    this.sample();
  }

  sample(): void {
    const { now } = this.clock;
    const touches = [...this.touches].map(([finger, { x, y, startedAt }]) => ({
      deltaNs: now - this.sampledAt,
      attributes: startedAt === now ? TouchAttribute.Start : 0,
      finger,
      x,
      y,
      diameterX: FINGER_DIAMETER,
      diameterY: FINGER_DIAMETER,
    }));
    this.sampledAt = now;
    this.lifo.push({ count: touches.length, touches });
  }
}
