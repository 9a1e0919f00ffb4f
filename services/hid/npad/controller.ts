import { buttonMask, STICK_MAX, type NpadButton } from '#horizon/sysmodules/hid/npad';
import { ControllerKind, type ButtonChange, type StickChange } from '#proto/input';
import { Motion } from './motion';

export interface Stick {
  x: number;
  y: number;
}

export const CENTRED: Stick = { x: 0, y: 0 };

/** A stick that leans this far counts as a direction button too. */
const DIRECTION_THRESHOLD = STICK_MAX / 2;

function directionsOf({ x, y }: Stick, stick: 'StickL' | 'StickR'): bigint {
  const buttons: NpadButton[] = [];
  if (Math.abs(x) > DIRECTION_THRESHOLD) buttons.push(`${stick}${x < 0 ? 'Left' : 'Right'}`);
  if (Math.abs(y) > DIRECTION_THRESHOLD) buttons.push(`${stick}${y < 0 ? 'Down' : 'Up'}`);
  return buttonMask(...buttons);
}

/** What one player holds in their hands. */
export class Controller {
  readonly motion = new Motion();
  leftStick = CENTRED;
  rightStick = CENTRED;
  private pressed = 0n;

  constructor(
    public isConnected = false,
    public kind = ControllerKind.UNSPECIFIED,
  ) {}

  get buttons(): bigint {
    return this.pressed | directionsOf(this.leftStick, 'StickL') | directionsOf(this.rightStick, 'StickR');
  }

  changeButtons({ press, release }: ButtonChange): void {
    this.pressed = (this.pressed | BigInt(press)) & ~BigInt(release);
  }

  moveStick({ right, x, y }: StickChange): void {
    // A stick moves within a circle.
    const scale = STICK_MAX / Math.max(1, Math.hypot(x, y));
    this[right ? 'rightStick' : 'leftStick'] = { x: Math.round(x * scale), y: Math.round(y * scale) };
  }
}
