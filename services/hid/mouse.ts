import type { Value } from '#horizon/binary/codec';
import { MouseAttribute, WHEEL_NOTCH } from '#horizon/sysmodules/hid/pointers';
import { DeviceOffset, MouseState } from '#horizon/sysmodules/hid/shared-memory';
import type { MouseChange } from '#proto/input';
import { Lifo, type Memory } from './lifo';

const STILL = { deltaX: 0, deltaY: 0, wheel: 0 };

/** It is plugged in when it is first used. */
export class Mouse {
  private readonly lifo: Lifo<Value<typeof MouseState>>;
  private readonly state = { x: 0, y: 0, buttons: 0, attributes: 0 };
  private movement = STILL;
  private movedAt = -1;

  constructor(memory: Memory) {
    this.lifo = new Lifo(memory, DeviceOffset.mouse, MouseState);
  }

  change({ position = this.state, press, release, wheel }: MouseChange, now: number): void {
    const { state } = this;
    // No program ran between two changes of the same instant, so the second must not hide the first one's movement.
    const earlier = now === this.movedAt ? this.movement : STILL;
    this.movedAt = now;
    this.movement = {
      deltaX: earlier.deltaX + position.x - state.x,
      deltaY: earlier.deltaY + position.y - state.y,
      wheel: earlier.wheel + wheel * WHEEL_NOTCH,
    };
    state.x = position.x;
    state.y = position.y;
    state.buttons = ((state.buttons | press) & ~release) >>> 0;
    state.attributes = MouseAttribute.IsConnected;
    this.lifo.push({ ...state, ...this.movement });
  }

  sample(): void {
    this.lifo.push({ ...this.state, ...STILL });
  }
}
