import type { DisplayControl, DisplayHead } from '#horizon/sysmodules/nvdrv/display';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import type { Device } from './device';
import type { Driver } from './driver';

type In = Arguments<typeof DisplayHead>;

/** The panel, and the dock's HDMI. */
const HEAD_COUNT = 2;
const WINDOW_COUNT = 3;

export class DisplayControlDevice implements IoctlHandler<typeof DisplayControl> {
  numOutputs(): Changes<typeof DisplayControl>['NumOutputs'] {
    return { count: HEAD_COUNT };
  }
}

export class DisplayHeadDevice implements IoctlHandler<typeof DisplayHead>, Device {
  private readonly taken = new Set<string>();

  constructor(
    private readonly driver: Driver,
    private readonly head: number,
  ) {}

  getWindow({ window }: In['GetWindow']): void {
    const name = `${this.head}/${window}`;
    if (window >= WINDOW_COUNT) throw NvError.BadParameter;
    if (this.driver.windows.has(name) && !this.taken.has(name)) throw NvError.Busy;
    this.driver.windows.add(name);
    this.taken.add(name);
  }

  putWindow({ window }: In['PutWindow']): void {
    const name = `${this.head}/${window}`;
    if (!this.taken.delete(name)) throw NvError.AccessDenied;
    this.driver.windows.delete(name);
  }

  getWinmask(): Changes<typeof DisplayHead>['GetWinmask'] {
    return { mask: 2 ** WINDOW_COUNT - 1 };
  }

  close(): void {
    for (const name of this.taken) this.driver.windows.delete(name);
  }
}
