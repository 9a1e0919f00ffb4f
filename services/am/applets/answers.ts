import type { AppletAnswer, AppletKind } from '#proto/input';

/** Answers wait here, in order, until an applet of their kind wants one. */
export class Answers {
  private readonly waiting: AppletAnswer[] = [];

  add(answer: AppletAnswer): void {
    this.waiting.push(answer);
  }

  take(kind: AppletKind): AppletAnswer | undefined {
    const index = this.waiting.findIndex(({ applet }) => applet === kind);
    return index < 0 ? undefined : this.waiting.splice(index, 1)[0];
  }
}
