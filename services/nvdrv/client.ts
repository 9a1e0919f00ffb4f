import type { MemoryHandle, ProcessHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { NO_BYTES } from '#horizon/ipc/message';
import { NO_HANDLE } from '#horizon/ipc/parameters';
import { DEVICES, Permission } from '#horizon/sysmodules/nvdrv/devices';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { INvDrvServices } from '#horizon/sysmodules/nvdrv/sysmodule';
import { AddressSpaceDevice } from './address-space-device';
import { ChannelDevice } from './channel-device';
import { callIoctl, errorOf, type Device, type File, type IoctlResult, type Owner } from './device';
import { DisplayControlDevice, DisplayHeadDevice } from './display-devices';
import type { Driver } from './driver';
import { GpuControlDevice } from './gpu-control-device';
import { HostControlDevice } from './host-control-device';
import { MemoryHandles } from './memory-objects';
import { NvmapDevice } from './nvmap-device';

type In = Inputs<typeof INvDrvServices>;
type Out = Outputs<typeof INvDrvServices>;

const MAX_FILES = 256;

const OPENERS: Record<string, (owner: Owner) => object> = {
  '/dev/nvmap': (owner) => new NvmapDevice(owner),
  '/dev/nvhost-ctrl': (owner) => new HostControlDevice(owner.driver),
  '/dev/nvhost-ctrl-gpu': (owner) => new GpuControlDevice(owner.driver),
  '/dev/nvhost-as-gpu': (owner) => new AddressSpaceDevice(owner),
  '/dev/nvhost-gpu': (owner) => new ChannelDevice(owner),
  '/dev/nvdisp-ctrl': () => new DisplayControlDevice(),
  '/dev/nvdisp-disp0': (owner) => new DisplayHeadDevice(owner.driver, 0),
  '/dev/nvdisp-disp1': (owner) => new DisplayHeadDevice(owner.driver, 1),
};

/** A session and its clones: one table of open files. */
export class Client implements Handler<typeof INvDrvServices> {
  private readonly files = new Map<number, File>();
  private owner: Owner | undefined;
  private borrowed: (ProcessHandle | MemoryHandle)[] = [];
  private lastFd = 0;

  constructor(
    private readonly driver: Driver,
    private readonly permissions: number,
  ) {}

  initialize({ process, memory, size }: In['Initialize']): Out['Initialize'] {
    if (this.owner) return { error: NvError.InvalidState };
    if (size > memory.size) return { error: NvError.InvalidSize };
    this.borrowed = [process.keep(), memory.keep()];
    const { driver, permissions } = this;
    const deviceOf = (fd: number): Device => this.fileOf(fd).device;
    this.owner = { driver, process, permissions, handles: new MemoryHandles(), deviceOf };
    driver.gpu.prepare();
    return { error: NvError.Success };
  }

  open({ path }: In['Open']): Out['Open'] {
    try {
      const file = this.openFile(path);
      this.files.set(++this.lastFd, file);
      return { fd: this.lastFd, error: NvError.Success };
    } catch (thrown) {
      return { fd: -1, error: errorOf(thrown) };
    }
  }

  close({ fd }: In['Close']): Out['Close'] {
    this.files.get(fd)?.device.close?.();
    return { error: this.files.delete(fd) ? NvError.Success : NvError.BadParameter };
  }

  async ioctl(request: Pick<In['Ioctl'], 'fd' | 'code' | 'input'>): Promise<IoctlResult> {
    try {
      return await callIoctl(this.fileOf(request.fd), request, (what) => this.driver.system.reportUnimplemented(what));
    } catch (thrown) {
      return { error: errorOf(thrown), output: NO_BYTES, inlineOutput: NO_BYTES };
    }
  }

  ioctl2(request: In['Ioctl2']): Promise<Out['Ioctl2']> {
    return this.ioctl(request);
  }

  ioctl3(request: In['Ioctl3']): Promise<Out['Ioctl3']> {
    return this.ioctl(request);
  }

  queryEvent({ fd, eventId }: In['QueryEvent']): Out['QueryEvent'] {
    try {
      const { device } = this.fileOf(fd);
      if (!device.queryEvent) throw NvError.NotSupported;
      return { error: NvError.Success, event: device.queryEvent(eventId) };
    } catch (thrown) {
      return { error: errorOf(thrown), event: NO_HANDLE };
    }
  }

  /** The id tells the console whose GPU time is whose. With one application there is nothing to tell apart. */
  setAruid(): Out['SetAruid'] {
    return { error: this.owner ? NvError.Success : NvError.NotInitialized };
  }

  setAruidWithoutCheck(): Out['SetAruidWithoutCheck'] {
    return this.permissions & Permission.NoCheckedAruid ? this.setAruid() : { error: NvError.AccessDenied };
  }

  dispose(): void {
    for (const fd of [...this.files.keys()].reverse()) this.close({ fd });
    this.owner?.handles.releaseAll();
    for (const handle of this.borrowed) handle.close();
  }

  private openFile(path: string): File {
    if (!this.owner) throw NvError.NotInitialized;
    const known = DEVICES.get(path);
    if (!known) throw NvError.FileOperationFailed;
    if (known.permission & ~this.permissions) throw NvError.AccessDenied;
    // A retail console has its debug mode off.
    if (known.permission === Permission.GpuDebug) throw NvError.NotSupported;
    if (this.files.size >= MAX_FILES) throw NvError.InsufficientMemory;
    const opener = OPENERS[path];
    if (opener) return { path, table: known.table, device: opener(this.owner) };
    this.driver.system.reportUnimplemented(`nvdrv: ${path}`);
    throw NvError.NotImplemented;
  }

  private fileOf(fd: number): File {
    const file = this.files.get(fd);
    if (!file) throw this.owner ? NvError.BadParameter : NvError.NotInitialized;
    return file;
  }
}
