// The commands that a player's name may precede.
import { buttonMask, NpadButtonBit, type NpadButton } from '#horizon/sysmodules/hid/npad';
import { ControllerKind, type MotionChange, type Vector } from '#proto/input';
import { hold, tap, type Command, type Line } from './command';
import { ScriptError } from './script-error';
import type { Action } from './timeline';

const REAL_BUTTONS = (Object.keys(NpadButtonBit) as NpadButton[]).filter((name) => !/^Stick[LR]./.test(name));

const BUTTONS: Record<string, bigint> = {
  ...Object.fromEntries(REAL_BUTTONS.map((name) => [name, buttonMask(name)])),
  SL: buttonMask('LeftSL', 'RightSL'),
  SR: buttonMask('LeftSR', 'RightSR'),
};

const KINDS = {
  pro: ControllerKind.PRO,
  handheld: ControllerKind.HANDHELD,
  joycons: ControllerKind.JOY_DUAL,
  'left-joycon': ControllerKind.JOY_LEFT,
  'right-joycon': ControllerKind.JOY_RIGHT,
  gamecube: ControllerKind.GAMECUBE,
  pokeball: ControllerKind.POKEBALL,
  nes: ControllerKind.NES,
  'handheld-nes': ControllerKind.HANDHELD_NES,
  snes: ControllerKind.SNES,
  n64: ControllerKind.N64,
  genesis: ControllerKind.GENESIS,
};

const CENTER = { x: 0, y: 0 };
const DIRECTIONS = {
  up: { x: 0, y: 1 },
  down: { x: 0, y: -1 },
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  center: CENTER,
  centre: CENTER,
};

/** What the sensors of a Joy-Con can measure, in g and in turns a second. */
const MAX_ACCELERATION = 8;
const MAX_ANGULAR_VELOCITY = 5;
const GRAVITY: Vector = { x: 0, y: 0, z: -1 };
const STILL: Vector = { x: 0, y: 0, z: 0 };

function buttonStroke({ player }: Line, masks: bigint[]): [press: Action[], release: Action[]] {
  const mask = Number(masks.reduce((all, one) => all | one));
  return [
    [{ $case: 'buttons', value: { player, press: mask, release: 0 } }],
    [{ $case: 'buttons', value: { player, press: 0, release: mask } }],
  ];
}

function motion(field: keyof Omit<MotionChange, 'player'>, limit: number, atRest: Vector): Command {
  return (line) => {
    const part = (axis: string): number => line.words.number(axis, -limit, limit);
    const change = (vector: Vector): Action[] => [
      {
        $case: 'motion',
        value: { player: line.player, acceleration: undefined, angularVelocity: undefined, [field]: vector },
      },
    ];
    hold(line, change({ x: part('x'), y: part('y'), z: part('z') }), change(atRest));
  };
}

export const CONTROLLER_COMMANDS: Record<string, Command> = {
  press: (line) => tap(line, ...buttonStroke(line, line.words.severalOf('a button', BUTTONS))),
  hold: (line) => hold(line, ...buttonStroke(line, line.words.severalOf('a button', BUTTONS))),
  release(line) {
    const masks = line.words.severalOf('a button', { ...BUTTONS, all: buttonMask(...REAL_BUTTONS) });
    line.timeline.add(...buttonStroke(line, masks)[1]);
    line.timeline.pause();
  },
  stick(line) {
    const { words, player } = line;
    const right = words.oneOf('a stick', { left: false, right: true });
    const position = words.maybe(DIRECTIONS) ?? {
      x: words.number('up, down, left, right, center, or x', -1, 1),
      y: words.number('y', -1, 1),
    };
    const move = (to: typeof CENTER): Action[] => [{ $case: 'stick', value: { player, right, ...to } }];
    hold(line, move(position), move(CENTER));
  },
  accelerate: motion('acceleration', MAX_ACCELERATION, GRAVITY),
  rotate: motion('angularVelocity', MAX_ANGULAR_VELOCITY, STILL),
  connect({ words, timeline, player }) {
    const kind = words.isEmpty ? ControllerKind.UNSPECIFIED : words.oneOf('a controller', KINDS);
    const isOnRails = kind === ControllerKind.HANDHELD || kind === ControllerKind.HANDHELD_NES;
    if (isOnRails && player !== 0) throw new ScriptError('only p1 can hold the console');
    timeline.add({ $case: 'controller', value: { player, connected: true, kind } });
  },
  disconnect({ timeline, player }) {
    timeline.add({ $case: 'controller', value: { player, connected: false, kind: ControllerKind.UNSPECIFIED } });
  },
};
