import type { Value } from '#horizon/binary/codec';
import { Key, KEY_COUNT, KeyboardModifier } from '#horizon/sysmodules/hid/keyboard';
import { DeviceOffset, KeyboardState } from '#horizon/sysmodules/hid/shared-memory';
import type { KeyChange } from '#proto/input';
import { Lifo, type Memory } from './lifo';

const HELD_MODIFIERS = new Map<number, number>([
  [Key.Control, KeyboardModifier.Control],
  [Key.RightControl, KeyboardModifier.Control],
  [Key.Shift, KeyboardModifier.Shift],
  [Key.RightShift, KeyboardModifier.Shift],
  [Key.Alt, KeyboardModifier.LeftAlt],
  [Key.RightAlt, KeyboardModifier.RightAlt],
  [Key.Gui, KeyboardModifier.Gui],
  [Key.RightGui, KeyboardModifier.Gui],
]);

/** In the order of a lock key event, which has three bits for each. */
const LOCKS = new Map<number, number>([
  [Key.NumLock, KeyboardModifier.NumLock],
  [Key.CapsLock, KeyboardModifier.CapsLock],
  [Key.ScrollLock, KeyboardModifier.ScrollLock],
]);
const LockEvent = { On: 1, Off: 2, Toggle: 4 } as const;
const LOCK_EVENT_BITS = 3;

export class Keyboard {
  private readonly lifo: Lifo<Value<typeof KeyboardState>>;
  private readonly held = new Set<number>();
  private locks = 0;

  constructor(memory: Memory) {
    this.lifo = new Lifo(memory, DeviceOffset.keyboard, KeyboardState);
  }

  change({ key, down }: KeyChange): void {
    if (key >= KEY_COUNT || down === this.held.has(key)) return;
    if (down) {
      this.held.add(key);
      this.locks ^= LOCKS.get(key) ?? 0;
    } else {
      this.held.delete(key);
    }
    this.sample();
  }

  applyLockEvents(events: number): void {
    [...LOCKS.values()].forEach((lock, index) => {
      const event = events >>> (index * LOCK_EVENT_BITS);
      if (event & LockEvent.On) this.locks |= lock;
      if (event & LockEvent.Off) this.locks &= ~lock;
      if (event & LockEvent.Toggle) this.locks ^= lock;
    });
    this.sample();
  }

  sample(): void {
    const keys = new Uint8Array(KEY_COUNT / 8);
    let modifiers = this.locks;
    for (const key of this.held) {
      keys[key >> 3] = (keys[key >> 3] ?? 0) | (1 << (key & 7));
      modifiers |= HELD_MODIFIERS.get(key) ?? 0;
    }
    this.lifo.push({ modifiers, keys });
  }
}
