// An npad is a controller as a program sees it: a numbered seat, and a style of what sits there.

export const PLAYER_COUNT = 8;

/** The players are 0 to 7. */
export const NpadId = { Other: 0x10, Handheld: 0x20 } as const;

/** In the order of the shared memory. */
export const NPAD_IDS: readonly number[] = [...Array(PLAYER_COUNT).keys(), NpadId.Handheld, NpadId.Other];

export const NpadStyle = {
  FullKey: 1 << 0,
  Handheld: 1 << 1,
  JoyDual: 1 << 2,
  JoyLeft: 1 << 3,
  JoyRight: 1 << 4,
  Gc: 1 << 5,
  Palma: 1 << 6,
  Lark: 1 << 7,
  HandheldLark: 1 << 8,
  Lucia: 1 << 9,
  Lagon: 1 << 10,
  Lager: 1 << 11,
  SystemExt: 1 << 29,
  System: 1 << 30,
} as const;

/** How the handle of a sensor or a motor names a style. */
export const StyleIndex = {
  FullKey: 3,
  Handheld: 4,
  JoyDual: 5,
  JoyLeft: 6,
  JoyRight: 7,
  Gc: 8,
  Lagon: 13,
  SystemExt: 0x20,
  System: 0x21,
} as const;

export const DeviceIndex = { Left: 0, Right: 1, None: 2 } as const;

/** The number of each button's bit. Those from StickLLeft to StickRDown follow the sticks. */
export const NpadButtonBit = {
  A: 0,
  B: 1,
  X: 2,
  Y: 3,
  StickL: 4,
  StickR: 5,
  L: 6,
  R: 7,
  ZL: 8,
  ZR: 9,
  Plus: 10,
  Minus: 11,
  Left: 12,
  Up: 13,
  Right: 14,
  Down: 15,
  StickLLeft: 16,
  StickLUp: 17,
  StickLRight: 18,
  StickLDown: 19,
  StickRLeft: 20,
  StickRUp: 21,
  StickRRight: 22,
  StickRDown: 23,
  LeftSL: 24,
  LeftSR: 25,
  RightSL: 26,
  RightSR: 27,
  Palma: 28,
  HandheldLeftB: 30,
  CLeft: 31,
  CUp: 32,
  CRight: 33,
  CDown: 34,
} as const;

export type NpadButton = keyof typeof NpadButtonBit;

export function buttonMask(...buttons: NpadButton[]): bigint {
  return buttons.reduce((mask, button) => mask | (1n << BigInt(NpadButtonBit[button])), 0n);
}

export const STICK_MAX = 0x7fff;

export const NpadAttribute = {
  IsConnected: 1 << 0,
  IsWired: 1 << 1,
  IsLeftConnected: 1 << 2,
  IsLeftWired: 1 << 3,
  IsRightConnected: 1 << 4,
  IsRightWired: 1 << 5,
} as const;

export const DeviceType = {
  FullKey: 1 << 0,
  HandheldLeft: 1 << 2,
  HandheldRight: 1 << 3,
  JoyLeft: 1 << 4,
  JoyRight: 1 << 5,
  Palma: 1 << 6,
  LarkNesLeft: 1 << 9,
  HandheldLarkNesLeft: 1 << 13,
  HandheldLarkNesRight: 1 << 14,
  Lucia: 1 << 15,
  Lagon: 1 << 16,
  Lager: 1 << 17,
} as const;

export const InterfaceType = { Bluetooth: 1, Rail: 2, Usb: 3 } as const;

export const JoyAssignmentMode = { Dual: 0, Single: 1 } as const;

export const JoyHoldType = { Vertical: 0, Horizontal: 1 } as const;
