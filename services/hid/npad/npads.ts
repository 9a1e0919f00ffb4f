// Seats the players' controllers in the npads, as far as the program supports them.
import { HidResult } from '#horizon/results/hid';
import {
  InterfaceType,
  JoyAssignmentMode,
  JoyHoldType,
  NPAD_IDS,
  NpadId,
  NpadStyle,
  PLAYER_COUNT,
} from '#horizon/sysmodules/hid/npad';
import { ControllerKind, type ControllerChange } from '#proto/input';
import type { Memory } from '../lifo';
import { Controller } from './controller';
import { MODELS, type Kind } from './models';
import { Npad, type Attachment } from './npad';

/** What a program has asked for. */
export interface Preferences {
  styleSet: number;
  npadIds: ReadonlySet<number>;
  holdType: number;
}

const DEFAULT_PREFERENCES: Preferences = {
  styleSet: NpadStyle.FullKey | NpadStyle.Handheld | NpadStyle.JoyDual | NpadStyle.JoyLeft | NpadStyle.JoyRight,
  npadIds: new Set(NPAD_IDS),
  holdType: JoyHoldType.Vertical,
};

const SYSTEM_STYLES = NpadStyle.SystemExt | NpadStyle.System;

/** A player who was given no particular controller picks up the first of these that works. */
const ANY_KIND = Object.keys(MODELS).map(Number) as Kind[];

export class Npads {
  private preferred = DEFAULT_PREFERENCES;
  private readonly npads: Npad[];
  private readonly controllers = Array.from({ length: PLAYER_COUNT }, (_, player) => new Controller(player === 0));
  private isDocked: boolean;

  constructor(memory: Memory, { settings }: { settings: { docked: boolean } }) {
    this.isDocked = settings.docked;
    this.npads = NPAD_IDS.map((id) => new Npad(memory, id));
    this.seat();
  }

  get preferences(): Preferences {
    return this.preferred;
  }

  /** For an id from a guest. */
  get(npadId: number): Npad {
    const npad = this.npads[NPAD_IDS.indexOf(npadId)];
    if (!npad) throw HidResult.InvalidNpadId;
    return npad;
  }

  prefer(changes: Partial<Preferences>): void {
    this.preferred = { ...this.preferred, ...changes };
    this.seat();
  }

  /** Forgets what a program asked for, when the next one starts. */
  reset(): void {
    for (const npad of this.npads) npad.joyAssignmentMode = JoyAssignmentMode.Dual;
    this.prefer(DEFAULT_PREFERENCES);
  }

  setDocked(isDocked: boolean): void {
    this.isDocked = isDocked;
    this.seat();
  }

  changeController({ player, connected, kind }: ControllerChange): void {
    const previous = this.controllers[player];
    if (!previous) return;
    this.controllers[player] = new Controller(connected, connected ? kind : previous.kind);
    this.seat();
  }

  /** Using a controller wakes it, as on the console. */
  use(player: number, change: (controller: Controller) => void): void {
    const controller = this.controllers[player];
    if (!controller) return;
    change(controller);
    if (controller.isConnected) return this.npads.find((npad) => npad.attachment?.controller === controller)?.sample();
    controller.isConnected = true;
    this.seat();
  }

  sample(): void {
    for (const npad of this.npads) npad.sample();
  }

  /** Joy-Con on the rails stay connected. */
  disconnect(npadId: number): void {
    const controller = this.get(npadId).attachment?.controller;
    if (controller && npadId !== NpadId.Handheld) controller.isConnected = false;
    this.seat();
  }

  swap(first: number, second: number): void {
    const [a, b] = [this.controllers[this.get(first).id], this.controllers[this.get(second).id]];
    if (!a || !b) return;
    [this.controllers[first], this.controllers[second]] = [b, a];
    this.seat();
  }

  assignDual(npadId: number): void {
    this.get(npadId).joyAssignmentMode = JoyAssignmentMode.Dual;
    this.seat();
  }

  /** Splits a pair of Joy-Con, and returns the npad that the other half moves to, if one is free. */
  assignSingle(npadId: number, keepsRight: boolean): number | undefined {
    const npad = this.get(npadId);
    npad.joyAssignmentMode = JoyAssignmentMode.Single;
    let destination: number | undefined;
    if (npad.attachment?.model === MODELS[ControllerKind.JOY_DUAL]) {
      const [left, right] = [ControllerKind.JOY_LEFT, ControllerKind.JOY_RIGHT];
      npad.attachment.controller.kind = keepsRight ? right : left;
      destination = NPAD_IDS.find(
        (id) => this.controllers[id]?.isConnected === false && this.preferred.npadIds.has(id),
      );
      if (destination !== undefined) this.controllers[destination] = new Controller(true, keepsRight ? left : right);
    }
    this.seat();
    return destination;
  }

  merge(first: number, second: number): void {
    const [kept, joined] = [this.get(first).attachment, this.get(second).attachment];
    if (!kept || !joined) throw HidResult.NpadNotConnected;
    const singles = [MODELS[ControllerKind.JOY_LEFT], MODELS[ControllerKind.JOY_RIGHT]];
    if (!singles.includes(kept.model) || !singles.includes(joined.model)) throw HidResult.NpadIsDualJoyCon;
    if (kept.model === joined.model) throw HidResult.NpadIsSameType;
    kept.controller.kind = ControllerKind.JOY_DUAL;
    this.controllers[second] = new Controller();
    this.assignDual(first);
  }

  /** Brings the shared memory up to date with who holds what. */
  seat(): void {
    const attachments = new Map(this.controllers.flatMap((controller, player) => this.placeOf(controller, player)));
    const isHeldSideways = this.preferred.holdType === JoyHoldType.Horizontal;
    for (const npad of this.npads) npad.attach(attachments.get(npad.id), isHeldSideways);
  }

  private placeOf(controller: Controller, player: number): [npadId: number, Attachment][] {
    if (!controller.isConnected) return [];
    const { styleSet: supported, npadIds } = this.preferred;
    const anyKind: Kind[] = this.isDocked ? ANY_KIND : [ControllerKind.HANDHELD, ...ANY_KIND];
    for (const kind of controller.kind === ControllerKind.UNSPECIFIED ? anyKind : [controller.kind]) {
      const model = MODELS[kind];
      const isOnRails = model.interfaceType === InterfaceType.Rail;
      const npadId = isOnRails ? NpadId.Handheld : player;
      if (!npadIds.has(npadId) || (isOnRails && player !== 0)) continue;
      const styleSet = (model.styles.find((style) => style & supported) ?? 0) | (supported & SYSTEM_STYLES);
      if (styleSet !== 0) return [[npadId, { controller, model, styleSet }]];
    }
    return [];
  }
}
