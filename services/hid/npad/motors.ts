// Vibration. Nothing shakes, so each change is recorded for result.json, and each start and stop is logged.
import type { Value } from '#horizon/binary/codec';
import { HidResult } from '#horizon/results/hid';
import { DeviceIndex, NPAD_IDS, NpadId, StyleIndex } from '#horizon/sysmodules/hid/npad';
import type { DeviceHandle, VibrationValue } from '#horizon/sysmodules/hid/server';
import { MILLISECOND } from '#horizon/time';
import type { System } from '#runtime/system';
import type { Npads } from './npads';

type Handle = Value<typeof DeviceHandle>;
export type Vibration = Value<typeof VibrationValue>;

export const STILL: Vibration = { lowAmplitude: 0, lowFrequency: 160, highAmplitude: 0, highFrequency: 320 };

const MAX_RECORDED_CHANGES = 1000;
const SIGNIFICANT_DIGITS = 4;

const STYLES_WITH_MOTORS: number[] = Object.values(StyleIndex);

export function checkMotorHandle({ styleIndex, npadId, deviceIndex }: Handle): void {
  if (!STYLES_WITH_MOTORS.includes(styleIndex)) throw HidResult.InvalidVibrationStyle;
  if (!NPAD_IDS.includes(npadId)) throw HidResult.InvalidVibrationNpadId;
  if (deviceIndex > DeviceIndex.None) throw HidResult.InvalidVibrationDeviceIndex;
}

export function isShaking({ lowAmplitude, highAmplitude }: Vibration): boolean {
  return lowAmplitude > 0 || highAmplitude > 0;
}

function nameOf(handle: Handle): string {
  checkMotorHandle(handle);
  const npad = handle.npadId === NpadId.Handheld ? 'handheld' : `p${handle.npadId + 1}`;
  return `${npad} ${handle.deviceIndex === DeviceIndex.Right ? 'right' : 'left'}`;
}

function rounded(vibration: Vibration): Vibration {
  const entries = Object.entries(vibration).map(([name, value]) => [
    name,
    Number(value.toPrecision(SIGNIFICANT_DIGITS)),
  ]);
  return Object.fromEntries(entries) as Vibration;
}

export class Motors {
  isPermitted = true;
  isInPermitSession = false;
  /** The motors that were activated, and what each is doing. */
  private readonly vibrations = new Map<string, Vibration>();
  private readonly changes: (Vibration & { timeMs: number; motor: string })[] = [];
  private changeCount = 0;

  constructor(
    private readonly npads: Npads,
    private readonly system: System,
  ) {
    system.onShutdown(() => {
      if (this.changeCount > 0) system.report('vibration', { count: this.changeCount, changes: this.changes });
    });
  }

  activate(handle: Handle): void {
    this.vibrations.set(nameOf(handle), this.vibrationOf(handle));
  }

  isMounted(handle: Handle): boolean {
    checkMotorHandle(handle);
    return this.npads.get(handle.npadId).attachment?.model.hasMotors ?? false;
  }

  vibrationOf(handle: Handle): Vibration {
    return (this.isMounted(handle) && this.vibrations.get(nameOf(handle))) || STILL;
  }

  /** A motor that is not there, or was never activated, ignores it. */
  send(handle: Handle, requested: Vibration): void {
    const motor = nameOf(handle);
    const previous = this.vibrations.get(motor);
    if (!previous || !this.isMounted(handle)) return;
    const next = this.isPermitted || this.isInPermitSession ? requested : STILL;
    this.vibrations.set(motor, next);
    if (!isShaking(previous) && !isShaking(next)) return;
    if (JSON.stringify(previous) !== JSON.stringify(next)) this.record(motor, previous, rounded(next));
  }

  private record(motor: string, previous: Vibration, next: Vibration): void {
    if (this.changeCount++ < MAX_RECORDED_CHANGES) {
      this.changes.push({ timeMs: Math.floor(this.system.now / MILLISECOND), motor, ...next });
    }
    if (isShaking(previous) === isShaking(next)) return;
    const bands = `${next.lowAmplitude} at ${next.lowFrequency} Hz, ${next.highAmplitude} at ${next.highFrequency} Hz`;
    this.system.print(`[vibration] ${motor}: ${isShaking(next) ? bands : 'off'}`);
  }
}
