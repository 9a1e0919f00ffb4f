// The person at a software keyboard: the script's answers, and the keys of the USB keyboard.
import { characterOf, Key } from '#horizon/sysmodules/hid/keyboard';
import { AppletKind, type AppletAnswer, type KeyChange } from '#proto/input';
import type { Shell } from '../shell';
import type { TextField } from './text-field';

export interface KeyboardScreen {
  /** The text or the cursor may have changed. */
  edited(): void;
  submit(): void;
  cancel(): void;
}

export class Typist {
  private stopListening: (() => void) | undefined;
  private isShifted = false;

  constructor(
    private readonly shell: Shell,
    private readonly field: TextField,
    private readonly screen: KeyboardScreen,
  ) {}

  private get isAtWork(): boolean {
    return this.stopListening !== undefined;
  }

  /** Works the keyboard until the text is submitted or canceled. */
  begin(): void {
    this.stopListening ??= this.shell.listen((action) => {
      if (action.$case === 'key') this.press(action.value);
      if (action.$case === 'answer') this.takeAnswers();
    });
    this.takeAnswers();
    if (this.isAtWork) this.log('waits for `answer keyboard` or `type` in the input script');
  }

  stop(): void {
    this.stopListening?.();
    this.stopListening = undefined;
    this.isShifted = false;
  }

  log(text: string): void {
    this.shell.system.print(`[keyboard applet] ${text}`);
  }

  private takeAnswers(): void {
    while (this.isAtWork) {
      const answer = this.shell.answers.take(AppletKind.KEYBOARD);
      if (!answer) return;
      this.answer(answer);
    }
  }

  private answer({ cancel, text }: AppletAnswer): void {
    if (cancel) return this.cancel();
    if (text !== undefined) {
      this.field.set('');
      this.type(text);
    }
    this.submit();
  }

  private press({ key, down }: KeyChange): void {
    const { field } = this;
    if (key === Key.Shift || key === Key.RightShift) this.isShifted = down;
    if (!down) return;
    if (key === Key.Enter) return this.submit();
    if (key === Key.Escape) return this.cancel();
    if (key === Key.Backspace) field.backspace();
    if (key === Key.Left) field.moveTo(field.cursor - 1);
    if (key === Key.Right) field.moveTo(field.cursor + 1);
    this.type(characterOf(key, this.isShifted) ?? '');
  }

  private type(text: string): void {
    const refused = this.field.type(text);
    if (refused) this.log(`left out ${JSON.stringify(refused)}, which the program's limits do not allow`);
    this.screen.edited();
  }

  private submit(): void {
    if (!this.field.isLongEnough) return this.log(`needs at least ${this.field.rules.minLength} characters`);
    this.stop();
    this.screen.submit();
  }

  private cancel(): void {
    this.stop();
    this.screen.cancel();
  }
}
