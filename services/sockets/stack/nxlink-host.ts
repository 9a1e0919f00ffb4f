import { NXLINK_HOST } from '#horizon/nxlink';
import type { Endpoint } from '#horizon/sysmodules/sockets/address';
import { SECOND } from '#horizon/time';
import type { System } from '#runtime/system';
import type { Timer } from '#runtime/timers';
import type { StreamEnd } from './stream-end';

const MAX_LINE_LENGTH = 0x4000;
/** The start of a line, such as a prompt, waits this long for its end. */
const PATIENCE_NS = SECOND;

export function isNxlinkHost({ address, port }: Endpoint): boolean {
  return address === NXLINK_HOST.address && port === NXLINK_HOST.port;
}

/** The far end of `nxlinkStdio()`. It prints all that it gets, and sends nothing. */
export class NxlinkHost implements StreamEnd {
  private readonly decoder = new TextDecoder();
  private unfinished = '';
  private timer: Timer | undefined;

  constructor(
    private readonly system: System,
    private readonly guest: StreamEnd,
  ) {}

  deliver(data: Uint8Array): void {
    const lines = (this.unfinished + this.decoder.decode(data, { stream: true })).split(/\r?\n/);
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) this.system.print(line);
    if (lines.length > 0) this.stopWaiting();
    if (this.unfinished.length > MAX_LINE_LENGTH) this.finish();
    if (this.unfinished) this.timer ??= this.system.timers.after(PATIENCE_NS, () => this.finish());
    this.guest.acknowledge(data.length);
  }

  finish(): void {
    if (this.unfinished) this.system.print(this.unfinished);
    this.unfinished = '';
    this.stopWaiting();
  }

  reset(): void {
    this.finish();
  }

  // It never dials and never sends, and by the time of a detach it has been finished.
  establish(): void {}
  acknowledge(): void {}
  detach(): void {}

  private stopWaiting(): void {
    this.timer?.cancel();
    this.timer = undefined;
  }
}
