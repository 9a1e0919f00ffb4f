// Library applets draw nothing here. Each logs what it would show, and takes its user's answer from the input script.
import type { Result } from '#horizon/result';
import type { Shell } from '../shell';

/** What a running applet can reach. */
export interface AppletHost {
  readonly shell: Shell;
  readonly mode: number;
  /** The storages that its caller pushed before starting it. */
  readonly arguments: Uint8Array[];
  /** On the interactive channel. */
  send(data: Uint8Array): void;
  finish(reply?: Uint8Array): void;
  abort(failure: Result): void;
}

export interface Applet {
  /** From the interactive channel. */
  receive?(data: Uint8Array): void;
  /** Called once, however the applet ends. */
  stop?(): void;
}

export type StartApplet = (host: AppletHost) => Applet;

export function argumentOf(host: AppletHost, index: number): Uint8Array {
  return host.arguments[index] ?? new Uint8Array();
}
