// Turns keys, a gamepad and the pointer into lines of an input script.
import { act } from '../api';

/** By `KeyboardEvent.code`. */
export const KEYS: Record<string, string> = {
  ...{ ArrowUp: 'Up', ArrowDown: 'Down', ArrowLeft: 'Left', ArrowRight: 'Right' },
  ...{ KeyA: 'A', KeyB: 'B', KeyX: 'X', KeyY: 'Y', KeyL: 'L', KeyR: 'R', KeyQ: 'ZL', KeyE: 'ZR' },
  ...{ Enter: 'Plus', Backspace: 'Minus' },
};
/** In the order of the browser's standard gamepad, by their places on the controller. */
const GAMEPAD_BUTTONS = 'B A Y X L R ZL ZR Minus Plus StickL StickR Up Down Left Right'.split(' ');
const GAMEPAD_EVERY_MS = 16;
const DEAD_ZONE = 0.12;
/** In guest time, so that a program notices a short press however slowly it runs. */
const AFTER_PRESS = 'wait 50ms';
const AFTER_RELEASE = 'wait 17ms';
const SCREEN = { width: 1280, height: 720 };

export class Controller {
  private readonly held = { keys: new Set<string>(), gamepad: new Set<string>() };
  private readonly sticks = { left: '0 0', right: '0 0' };
  private lines: string[] = [];
  private isSending = false;

  setButton(button: string, isDown: boolean, source: keyof Controller['held'] = 'keys'): void {
    const held = this.held[source];
    if (held.has(button) === isDown) return;
    if (isDown) held.add(button);
    else held.delete(button);
    this.send(isDown ? `hold ${button}\n${AFTER_PRESS}` : `release ${button}\n${AFTER_RELEASE}`);
  }

  releaseKeys(): void {
    for (const button of this.held.keys) this.setButton(button, false);
  }

  /** `x` and `y` are fractions of the screen. */
  touch(x: number, y: number, isFirst: boolean): void {
    const pixel = (fraction: number, size: number): number =>
      Math.max(0, Math.min(size - 1, Math.floor(fraction * size)));
    this.send(`finger 1 ${pixel(x, SCREEN.width)} ${pixel(y, SCREEN.height)}${isFirst ? `\n${AFTER_PRESS}` : ''}`);
  }

  lift(): void {
    this.send(`finger 1 up\n${AFTER_RELEASE}`);
  }

  /** Until the function that it returns is called. A gamepad has no events, so it is polled while there is one. */
  followGamepad(): () => void {
    let timer: number | undefined;
    const poll = (): void => {
      clearTimeout(timer);
      // Browsers have no gamepads for a page that came over plain HTTP from another machine.
      const gamepad = navigator.getGamepads?.().find((candidate) => candidate?.mapping === 'standard');
      this.readGamepad(gamepad);
      if (gamepad) timer = window.setTimeout(poll, GAMEPAD_EVERY_MS);
    };
    addEventListener('gamepadconnected', poll);
    poll();
    return () => {
      clearTimeout(timer);
      removeEventListener('gamepadconnected', poll);
    };
  }

  private readGamepad(gamepad: Gamepad | null | undefined): void {
    GAMEPAD_BUTTONS.forEach((button, index) =>
      this.setButton(button, gamepad?.buttons[index]?.pressed ?? false, 'gamepad'),
    );
    const lean = (axis = 0): number => (Math.abs(axis) < DEAD_ZONE ? 0 : Number(axis.toFixed(2)));
    (['left', 'right'] as const).forEach((stick, index) => {
      const position = `${lean(gamepad?.axes[2 * index])} ${-lean(gamepad?.axes[2 * index + 1])}`;
      if (position !== this.sticks[stick]) this.send(`stick ${stick} ${(this.sticks[stick] = position)}`);
    });
  }

  /** Requests go one at a time, which keeps their order. */
  private send(line: string): void {
    this.lines.push(line);
    if (!this.isSending) void this.flush();
  }

  private async flush(): Promise<void> {
    this.isSending = true;
    while (this.lines.length > 0) await act('/api/run/input', { script: this.lines.splice(0).join('\n') });
    this.isSending = false;
  }
}
