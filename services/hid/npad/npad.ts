// One npad's part of the shared memory.
import { encode, type Value } from '#horizon/binary/codec';
import { buttonMask, DeviceType, JoyAssignmentMode, NpadStyle, STICK_MAX } from '#horizon/sysmodules/hid/npad';
import {
  ColorAttribute,
  GcTriggerState,
  NpadHeader,
  npadOffset,
  NpadPart,
  NpadProperties,
  NpadRetroTypes,
  NpadState,
  SystemProperty,
} from '#horizon/sysmodules/hid/shared-memory';
import type { Event } from '#runtime/handles';
import { Lifo, type Memory } from '../lifo';
import { CENTRED, type Controller } from './controller';
import { LEFT_STICK, RIGHT_STICK, type Model } from './models';

/** A controller in a seat, in a style that the program supports. */
export interface Attachment {
  controller: Controller;
  model: Model;
  styleSet: number;
}

type Sample = Omit<Value<typeof NpadState>, 'samplingNumber'>;

const DISCONNECTED: Sample = { buttons: 0n, leftStick: CENTRED, rightStick: CENTRED, attributes: 0 };

const FULL_BATTERY = 4;
const BLACK = { body: 0xff323232, buttons: 0xffffffff };
const NEON_BLUE = { body: 0xffe6b90a, buttons: 0xff1e1e00 };
const NEON_RED = { body: 0xff283cff, buttons: 0xff0a0a1e };

const LarkType = { NesLeft: 3, NesRight: 4 } as const;
const AMERICAN_EDITION = 3;

const JOY_CON_TYPES = DeviceType.JoyLeft | DeviceType.JoyRight | DeviceType.HandheldLeft | DeviceType.HandheldRight;

const PROPERTY_BUTTONS = new Map([
  [SystemProperty.HasPlus, buttonMask('Plus')],
  [SystemProperty.HasMinus, buttonMask('Minus')],
  [SystemProperty.HasDirectionalButtons, buttonMask('Up')],
]);

function systemPropertiesOf({ buttons, styles }: Model, isHeldSideways: boolean): number {
  const isSingle = styles.includes(NpadStyle.JoyLeft) || styles.includes(NpadStyle.JoyRight);
  let properties = isSingle && isHeldSideways ? SystemProperty.IsSlSrOriented : SystemProperty.IsAbxyOriented;
  for (const [property, button] of PROPERTY_BUTTONS) if (buttons & button) properties |= property;
  return properties;
}

export class Npad {
  attachment: Attachment | undefined;
  joyAssignmentMode: number = JoyAssignmentMode.Dual;
  isHomeButtonProtected = true;
  styleSetUpdated: Event | undefined;
  private readonly offset: number;
  private readonly lifos = new Map<number, Lifo<Value<typeof NpadState>>>();
  private readonly triggers: Lifo<Value<typeof GcTriggerState>>;
  private readonly written = new Map<number, Uint8Array>();

  constructor(
    private readonly memory: Memory,
    readonly id: number,
  ) {
    this.offset = npadOffset(id);
    this.triggers = new Lifo(memory, this.offset + NpadPart.gcTriggers, GcTriggerState);
  }

  attach(next: Attachment | undefined, isHeldSideways: boolean): void {
    const previous = this.attachment;
    this.attachment = next;
    this.describe(isHeldSideways);
    const isSameDevice = previous?.model === next?.model && previous?.styleSet === next?.styleSet;
    if (isSameDevice && previous?.controller === next?.controller) return;
    if (previous) this.push(previous.model, DISCONNECTED);
    this.sample();
    if (!isSameDevice) this.styleSetUpdated?.signal();
  }

  sample(): void {
    if (!this.attachment) return;
    const { controller, model, styleSet } = this.attachment;
    const buttons = controller.buttons & model.buttons;
    this.push(model, {
      buttons,
      leftStick: model.buttons & LEFT_STICK ? controller.leftStick : CENTRED,
      rightStick: model.buttons & RIGHT_STICK ? controller.rightStick : CENTRED,
      attributes: model.attributes,
    });
    if (styleSet & NpadStyle.Gc) {
      const depth = (trigger: 'ZL' | 'ZR'): number => (buttons & buttonMask(trigger) ? STICK_MAX : 0);
      this.triggers.push({ left: depth('ZL'), right: depth('ZR') });
    }
  }

  /** The system ring has every style's samples, and is the one that older libnx reads. */
  private push(model: Model, sample: Sample): void {
    for (const part of [model.lifo, NpadPart.systemExt]) {
      const lifo = this.lifos.get(part) ?? new Lifo(this.memory, this.offset + part, NpadState);
      this.lifos.set(part, lifo);
      lifo.push(sample);
    }
  }

  private describe(isHeldSideways: boolean): void {
    const { model, styleSet = 0 } = this.attachment ?? {};
    const deviceType = model?.deviceType ?? 0;
    const isJoyCon = (deviceType & JOY_CON_TYPES) !== 0;
    const header = encode(NpadHeader, {
      styleSet,
      joyAssignmentMode: this.joyAssignmentMode,
      fullKeyColorAttribute: model ? ColorAttribute.Ok : ColorAttribute.NoController,
      fullKeyColor: BLACK,
      joyColorAttribute: isJoyCon ? ColorAttribute.Ok : ColorAttribute.NoController,
      leftColor: NEON_BLUE,
      rightColor: NEON_RED,
    });
    const properties = encode(NpadProperties, {
      deviceType,
      systemProperties: model ? systemPropertiesOf(model, isHeldSideways) : 0,
      isHomeButtonProtected: Number(this.isHomeButtonProtected),
      batteryLevels: model ? [FULL_BATTERY, FULL_BATTERY, FULL_BATTERY] : [],
      footerType: model?.footerType ?? 0,
    });
    const retroTypes = encode(NpadRetroTypes, {
      larkLeft: styleSet & (NpadStyle.Lark | NpadStyle.HandheldLark) ? LarkType.NesLeft : 0,
      larkRight: styleSet & NpadStyle.HandheldLark ? LarkType.NesRight : 0,
      lucia: styleSet & NpadStyle.Lucia ? AMERICAN_EDITION : 0,
      lager: styleSet & NpadStyle.Lager ? AMERICAN_EDITION : 0,
    });
    this.writeIfChanged(0, header);
    this.writeIfChanged(NpadPart.properties, properties);
    this.writeIfChanged(NpadPart.retroTypes, retroTypes);
  }

  private writeIfChanged(part: number, data: Uint8Array): void {
    if (Buffer.compare(data, this.written.get(part) ?? new Uint8Array(data.length)) === 0) return;
    this.written.set(part, data);
    this.memory.write(this.offset + part, data);
  }
}
