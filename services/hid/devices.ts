// Every input device, and when each is sampled.
//
// The console samples every few milliseconds. Here a sample costs a round trip to the kernel, so a device is sampled
// when it changes, and otherwise just often enough for a program that waits for a fresh sample to get one.
import type { MemoryHandle } from '#horizon/ipc/handles';
import { HID_MEMORY_SIZE } from '#horizon/sysmodules/hid/shared-memory';
import { MILLISECOND, SECOND } from '#horizon/time';
import type { UserAction } from '#proto/input';
import type { System } from '#runtime/system';
import type { Timer } from '#runtime/timers';
import { Keyboard } from './keyboard';
import { Mouse } from './mouse';
import { Npads } from './npad/npads';
import { SixAxisSensors } from './npad/six-axis-sensors';
import { TouchScreen } from './touch-screen';

const IDLE_PERIOD = 100 * MILLISECOND;

/** A movement or the start of a touch stays the newest sample for a frame, so that a program sees it exactly once. */
const SETTLING_TIME = SECOND / 60;

export interface Device {
  sample(): void;
}

export class Devices {
  readonly memory: MemoryHandle;
  readonly npads: Npads;
  readonly sensors: SixAxisSensors;
  readonly touchScreen: TouchScreen;
  readonly mouse: Mouse;
  readonly keyboard: Keyboard;
  private readonly active = new Set<Device>();
  private readonly settling = new Map<Device, Timer>();

  constructor(private readonly system: System) {
    this.memory = system.createSharedMemory(HID_MEMORY_SIZE);
    this.npads = new Npads(this.memory, system);
    this.sensors = new SixAxisSensors(this.memory, this.npads, system);
    this.touchScreen = new TouchScreen(this.memory, system);
    this.mouse = new Mouse(this.memory);
    this.keyboard = new Keyboard(this.memory);
    system.onUserAction((action) => this.apply(action));
    system.timers.every(IDLE_PERIOD, () => this.sampleIdle(), { background: true });
  }

  activate(device: Device): void {
    this.active.add(device);
    device.sample();
  }

  deactivate(device: Device): void {
    this.active.delete(device);
  }

  private sampleIdle(): void {
    for (const device of this.active) if (!this.settling.has(device)) device.sample();
  }

  private settleLater(device: Device): void {
    this.settling.get(device)?.cancel();
    const settle = (): void => {
      this.settling.delete(device);
      device.sample();
    };
    this.settling.set(device, this.system.timers.after(SETTLING_TIME, settle, { background: true }));
  }

  /** A device reports its changes whether or not it was activated, since older libnx activates none. */
  private apply({ action }: UserAction): void {
    switch (action?.$case) {
      case 'dock':
        return this.npads.setDocked(action.value);
      case 'controller':
        return this.npads.changeController(action.value);
      case 'buttons':
        return this.npads.use(action.value.player, (controller) => controller.changeButtons(action.value));
      case 'stick':
        return this.npads.use(action.value.player, (controller) => controller.moveStick(action.value));
      case 'motion':
        return this.npads.use(action.value.player, ({ motion }) => motion.change(action.value, this.system.now));
      case 'key':
        return this.keyboard.change(action.value);
      case 'touch':
        this.touchScreen.change(action.value);
        return this.settleLater(this.touchScreen);
      case 'mouse':
        this.mouse.change(action.value, this.system.now);
        return this.settleLater(this.mouse);
      default:
        return;
    }
  }
}
