import type { Value } from '#horizon/binary/codec';
import { HidResult } from '#horizon/results/hid';
import { DeviceIndex, NpadAttribute, StyleIndex } from '#horizon/sysmodules/hid/npad';
import type { DeviceHandle } from '#horizon/sysmodules/hid/server';
import { npadOffset, NpadPart, SixAxisState } from '#horizon/sysmodules/hid/shared-memory';
import { MILLISECOND } from '#horizon/time';
import type { System } from '#runtime/system';
import type { Timer } from '#runtime/timers';
import { Lifo, type Memory } from '../lifo';
import { Motion } from './motion';
import type { Npad } from './npad';
import type { Npads } from './npads';

type Handle = Value<typeof DeviceHandle>;

/** A controller measures every 5 ms, and reports three measurements at a time. */
const SAMPLE_PERIOD = 5 * MILLISECOND;
const SAMPLES_PER_REPORT = 3;

export const DEFAULT_FUSION = { revisePower: 0.03, reviseRange: 0.4 };
export const DEFAULT_DRIFT_MODE = 1;

const PARTS = new Map<number, number>([
  [StyleIndex.FullKey, NpadPart.fullKeySixAxis],
  [StyleIndex.Handheld, NpadPart.handheldSixAxis],
  [StyleIndex.JoyDual, NpadPart.joyDualLeftSixAxis],
  [StyleIndex.JoyLeft, NpadPart.joyLeftSixAxis],
  [StyleIndex.JoyRight, NpadPart.joyRightSixAxis],
]);

const NO_MOTION = new Motion();

export class SixAxisSensor {
  isFusionEnabled = true;
  fusion = DEFAULT_FUSION;
  driftMode = DEFAULT_DRIFT_MODE;
  private wasConnected = false;

  constructor(
    private readonly npad: Npad,
    private readonly styleIndex: number,
    private readonly lifo: Lifo<Value<typeof SixAxisState>>,
  ) {}

  get isAtRest(): boolean {
    return this.motion?.isAtRest ?? true;
  }

  private get motion(): Motion | undefined {
    const { attachment } = this.npad;
    return attachment?.model.sensorStyle === this.styleIndex ? attachment.controller.motion : undefined;
  }

  sample(time: number): void {
    const { motion } = this;
    if (!motion && !this.wasConnected) return;
    this.wasConnected = motion !== undefined;
    const attributes = motion ? NpadAttribute.IsConnected : 0;
    this.lifo.push({ ...(motion ?? NO_MOTION).at(time), deltaNs: SAMPLE_PERIOD, attributes });
  }
}

/** Programs add up these samples, so unlike the other devices they are written at the console's rate. */
export class SixAxisSensors {
  private readonly sensors = new Map<number, SixAxisSensor>();
  private readonly started = new Set<SixAxisSensor>();
  private timer: Timer | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly npads: Npads,
    private readonly system: System,
  ) {}

  get({ npadId, styleIndex, deviceIndex }: Handle): SixAxisSensor {
    const npad = this.npads.get(npadId);
    if (deviceIndex > DeviceIndex.None) throw HidResult.InvalidSixAxisDeviceIndex;
    const isRightOfPair = styleIndex === StyleIndex.JoyDual && deviceIndex === DeviceIndex.Right;
    const part = isRightOfPair ? NpadPart.joyDualRightSixAxis : PARTS.get(styleIndex);
    if (part === undefined) throw HidResult.InvalidSixAxisStyle;

    const offset = npadOffset(npadId) + part;
    const sensor =
      this.sensors.get(offset) ?? new SixAxisSensor(npad, styleIndex, new Lifo(this.memory, offset, SixAxisState));
    this.sensors.set(offset, sensor);
    return sensor;
  }

  start(handle: Handle): void {
    const sensor = this.get(handle);
    this.started.add(sensor);
    sensor.sample(this.system.now);
    this.timer ??= this.system.timers.every(SAMPLE_PERIOD * SAMPLES_PER_REPORT, () => this.report(), {
      background: true,
    });
  }

  stop(handle: Handle): void {
    this.started.delete(this.get(handle));
    if (this.started.size === 0) this.stopAll();
  }

  stopAll(): void {
    this.started.clear();
    this.timer?.cancel();
    this.timer = undefined;
  }

  private report(): void {
    for (let age = SAMPLES_PER_REPORT - 1; age >= 0; age--) {
      for (const sensor of this.started) sensor.sample(this.system.now - age * SAMPLE_PERIOD);
    }
  }
}
