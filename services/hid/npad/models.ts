// What sets each kind of controller apart.
import {
  buttonMask,
  DeviceType,
  InterfaceType,
  NpadAttribute,
  NpadStyle,
  StyleIndex,
} from '#horizon/sysmodules/hid/npad';
import { NpadPart } from '#horizon/sysmodules/hid/shared-memory';
import { ControllerKind } from '#proto/input';

export interface Model {
  /** It shows as the first of these that the program supports. */
  styles: number[];
  /** The ring that takes its samples. */
  lifo: number;
  deviceType: number;
  attributes: number;
  interfaceType: number;
  /** The picture that system applets show for it. */
  footerType: number;
  buttons: bigint;
  /** The style that handles name its six-axis sensors by, if it has any. */
  sensorStyle?: number;
  hasMotors: boolean;
}

const FooterType = { Handheld: 4, JoyDual: 5, JoyLeft: 9, JoyRight: 11, Pro: 12, Nes: 17, Snes: 19, N64: 21 } as const;

export const LEFT_STICK = buttonMask('StickLLeft', 'StickLUp', 'StickLRight', 'StickLDown');
export const RIGHT_STICK = buttonMask('StickRLeft', 'StickRUp', 'StickRRight', 'StickRDown');
const D_PAD = buttonMask('Left', 'Up', 'Right', 'Down');
const LEFT_HALF = LEFT_STICK | D_PAD | buttonMask('StickL', 'L', 'ZL', 'Minus');
const RIGHT_HALF = RIGHT_STICK | buttonMask('A', 'B', 'X', 'Y', 'StickR', 'R', 'ZR', 'Plus');
const LEFT_JOY_CON = LEFT_HALF | buttonMask('LeftSL', 'LeftSR');
const RIGHT_JOY_CON = RIGHT_HALF | buttonMask('RightSL', 'RightSR');
const NES = D_PAD | buttonMask('A', 'B', 'L', 'R', 'Plus', 'Minus');
const SNES = NES | buttonMask('X', 'Y', 'ZL', 'ZR');

const { IsConnected, IsWired, IsLeftConnected, IsLeftWired, IsRightConnected, IsRightWired } = NpadAttribute;

const WIRELESS = { attributes: IsConnected, interfaceType: InterfaceType.Bluetooth };
const FULL_KEY = { ...WIRELESS, lifo: NpadPart.fullKey, footerType: FooterType.Pro, hasMotors: false };
const ON_RAILS = {
  lifo: NpadPart.handheld,
  attributes: IsConnected | IsWired | IsLeftConnected | IsLeftWired | IsRightConnected | IsRightWired,
  interfaceType: InterfaceType.Rail,
  footerType: FooterType.Handheld,
};

export type Kind = Exclude<ControllerKind, ControllerKind.UNSPECIFIED>;

export const MODELS: Record<Kind, Model> = {
  [ControllerKind.PRO]: {
    ...FULL_KEY,
    styles: [NpadStyle.FullKey],
    deviceType: DeviceType.FullKey,
    buttons: LEFT_HALF | RIGHT_HALF,
    sensorStyle: StyleIndex.FullKey,
    hasMotors: true,
  },
  [ControllerKind.HANDHELD]: {
    ...ON_RAILS,
    styles: [NpadStyle.Handheld],
    deviceType: DeviceType.HandheldLeft | DeviceType.HandheldRight,
    buttons: LEFT_HALF | RIGHT_HALF,
    sensorStyle: StyleIndex.Handheld,
    hasMotors: true,
  },
  [ControllerKind.JOY_DUAL]: {
    ...WIRELESS,
    styles: [NpadStyle.JoyDual],
    lifo: NpadPart.joyDual,
    deviceType: DeviceType.JoyLeft | DeviceType.JoyRight,
    attributes: IsConnected | IsLeftConnected | IsRightConnected,
    footerType: FooterType.JoyDual,
    buttons: LEFT_JOY_CON | RIGHT_JOY_CON,
    sensorStyle: StyleIndex.JoyDual,
    hasMotors: true,
  },
  [ControllerKind.JOY_LEFT]: {
    ...WIRELESS,
    styles: [NpadStyle.JoyLeft],
    lifo: NpadPart.joyLeft,
    deviceType: DeviceType.JoyLeft,
    attributes: IsConnected | IsLeftConnected,
    footerType: FooterType.JoyLeft,
    buttons: LEFT_JOY_CON,
    sensorStyle: StyleIndex.JoyLeft,
    hasMotors: true,
  },
  [ControllerKind.JOY_RIGHT]: {
    ...WIRELESS,
    styles: [NpadStyle.JoyRight],
    lifo: NpadPart.joyRight,
    deviceType: DeviceType.JoyRight,
    attributes: IsConnected | IsRightConnected,
    footerType: FooterType.JoyRight,
    buttons: RIGHT_JOY_CON,
    sensorStyle: StyleIndex.JoyRight,
    hasMotors: true,
  },
  [ControllerKind.GAMECUBE]: {
    ...FULL_KEY,
    styles: [NpadStyle.Gc, NpadStyle.FullKey],
    deviceType: DeviceType.FullKey,
    attributes: IsConnected | IsWired,
    interfaceType: InterfaceType.Usb,
    buttons: (LEFT_HALF | RIGHT_HALF) & ~buttonMask('StickL', 'StickR', 'Minus'),
    hasMotors: true,
  },
  [ControllerKind.POKEBALL]: {
    ...FULL_KEY,
    styles: [NpadStyle.Palma],
    lifo: NpadPart.palma,
    deviceType: DeviceType.Palma,
    buttons: LEFT_STICK | buttonMask('StickL', 'A', 'B', 'Palma'),
    sensorStyle: StyleIndex.FullKey,
  },
  [ControllerKind.NES]: {
    ...FULL_KEY,
    styles: [NpadStyle.Lark, NpadStyle.FullKey],
    deviceType: DeviceType.LarkNesLeft,
    footerType: FooterType.Nes,
    buttons: NES,
  },
  [ControllerKind.HANDHELD_NES]: {
    ...ON_RAILS,
    styles: [NpadStyle.HandheldLark, NpadStyle.Handheld],
    deviceType: DeviceType.HandheldLarkNesLeft | DeviceType.HandheldLarkNesRight,
    buttons: NES | buttonMask('HandheldLeftB'),
    hasMotors: false,
  },
  [ControllerKind.SNES]: {
    ...FULL_KEY,
    styles: [NpadStyle.Lucia, NpadStyle.FullKey],
    deviceType: DeviceType.Lucia,
    footerType: FooterType.Snes,
    buttons: SNES,
  },
  [ControllerKind.N64]: {
    ...FULL_KEY,
    styles: [NpadStyle.Lagon, NpadStyle.FullKey],
    deviceType: DeviceType.Lagon,
    footerType: FooterType.N64,
    buttons: LEFT_STICK | D_PAD | buttonMask('A', 'B', 'L', 'R', 'ZL', 'ZR', 'Plus', 'CLeft', 'CUp', 'CRight', 'CDown'),
    hasMotors: true,
  },
  [ControllerKind.GENESIS]: {
    ...FULL_KEY,
    styles: [NpadStyle.Lager, NpadStyle.FullKey],
    deviceType: DeviceType.Lager,
    buttons: SNES,
  },
};
