// hid's shared memory: for each device, a ring of its latest samples.
import { array, byteArray, f32, s32, u32, u64, u64Number, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { KEY_COUNT } from './keyboard';
import { NPAD_IDS } from './npad';
import { MAX_TOUCHES } from './pointers';

export const HID_MEMORY_SIZE = 0x40000;

export const LIFO_CAPACITY = 17;

/** Its entries follow it, each a sampling number and then a state. */
export const LifoHeader = struct({ _unused: u64, capacity: u64Number, tail: u64Number, count: u64Number });

export const DeviceOffset = { touchScreen: 0x400, mouse: 0x3400, keyboard: 0x3800 } as const;

const NPADS_OFFSET = 0x9a00;
const NPAD_SIZE = 0x5000;

export function npadOffset(npadId: number): number {
  return NPADS_OFFSET + NPAD_IDS.indexOf(npadId) * NPAD_SIZE;
}

/** Within an npad, whose NpadHeader comes first. */
export const NpadPart = {
  fullKey: 0x28,
  handheld: 0x378,
  joyDual: 0x6c8,
  joyLeft: 0xa18,
  joyRight: 0xd68,
  palma: 0x10b8,
  systemExt: 0x1408,
  fullKeySixAxis: 0x1758,
  handheldSixAxis: 0x1e60,
  joyDualLeftSixAxis: 0x2568,
  joyDualRightSixAxis: 0x2c70,
  joyLeftSixAxis: 0x3378,
  joyRightSixAxis: 0x3a80,
  properties: 0x4188,
  gcTriggers: 0x4228,
  retroTypes: 0x43e0,
} as const;

export const ColorAttribute = { Ok: 0, NoController: 2 } as const;

const Color = struct({ body: u32, buttons: u32 });

export const NpadHeader = struct({
  styleSet: u32,
  joyAssignmentMode: u32,
  fullKeyColorAttribute: u32,
  fullKeyColor: Color,
  joyColorAttribute: u32,
  leftColor: Color,
  rightColor: Color,
});

export const SystemProperty = {
  IsAbxyOriented: 1 << 11,
  IsSlSrOriented: 1 << 12,
  HasPlus: 1 << 13,
  HasMinus: 1 << 14,
  HasDirectionalButtons: 1 << 15,
} as const;

export const NpadProperties = struct({
  deviceType: u32,
  systemProperties: u64Number,
  isHomeButtonProtected: u32,
  batteryLevels: array(u32, 3),
  _footerAttributes: u32,
  footerType: u8,
});

export const NpadRetroTypes = struct({ larkLeft: u32, larkRight: u32, lucia: u32, lager: u32 });

const Stick = struct({ x: s32, y: s32 });

export const NpadState = struct({
  samplingNumber: u64Number,
  buttons: u64,
  leftStick: Stick,
  rightStick: Stick,
  attributes: u32,
});

export const GcTriggerState = struct({ samplingNumber: u64Number, left: u32, right: u32 });

const Vector = struct({ x: f32, y: f32, z: f32 });

export const SixAxisState = struct({
  deltaNs: u64Number,
  samplingNumber: u64Number,
  acceleration: Vector,
  angularVelocity: Vector,
  angle: Vector,
  /** Where the controller's own three axes point. */
  direction: array(Vector, 3),
  attributes: u32,
});

export const TouchState = struct({
  deltaNs: u64Number,
  attributes: u32,
  finger: u32,
  x: u32,
  y: u32,
  diameterX: u32,
  diameterY: u32,
  _rotationAngle: u32,
});

export const TouchScreenState = struct({
  samplingNumber: u64Number,
  count: s32,
  touches: array(TouchState, MAX_TOUCHES),
});

export const MouseState = struct({
  samplingNumber: u64Number,
  x: s32,
  y: s32,
  deltaX: s32,
  deltaY: s32,
  /** The console has the vertical wheel first, though libnx calls this field wheel_delta_x. */
  wheel: s32,
  _sideWheel: s32,
  buttons: u32,
  attributes: u32,
});

export const KeyboardState = struct({
  samplingNumber: u64Number,
  modifiers: u64Number,
  keys: byteArray(KEY_COUNT / 8),
});
