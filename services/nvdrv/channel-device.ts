import {
  ChannelEvent,
  GPFIFO_ENTRY_SIZE,
  Notification,
  SubmitFlag,
  type GpuChannel,
} from '#horizon/sysmodules/nvdrv/channel';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import { GpuClass } from '#horizon/sysmodules/nvdrv/gpu-control';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import { MILLISECOND, ticksFromNs } from '#horizon/time';
import { GpuFaultKind, type GpuFault } from '#proto/gpu';
import type { Device, Owner } from './device';
import { JobQueue } from './job-queue';
import { NumberedEvents } from './numbered-events';
import { NvmapDevice } from './nvmap-device';

type In = Arguments<typeof GpuChannel>;
type Out = Changes<typeof GpuChannel>;

const MAX_WAITING_JOBS = 256;
const MAX_ENTRIES = 0x8000;
const PRIORITIES = [50, 100, 150];
const MAX_ZCULL_MODE = 3;

/** The code of GetErrorNotification, and the type of GetErrorInfo. */
const ERRORS: Record<GpuFaultKind, { code: Notification; type: number }> = {
  [GpuFaultKind.UNSPECIFIED]: { code: Notification.Reset, type: 0 },
  [GpuFaultKind.MEMORY]: { code: Notification.MmuFault, type: 1 },
  [GpuFaultKind.ENGINE]: { code: Notification.GraphicsError, type: 2 },
  [GpuFaultKind.PUSHBUFFER]: { code: Notification.PushbufferError, type: 3 },
  [GpuFaultKind.TIMEOUT]: { code: Notification.IdleTimeout, type: 4 },
};

export class ChannelDevice extends NumberedEvents implements IoctlHandler<typeof GpuChannel>, Device {
  private space: number | undefined;
  private jobs: JobQueue | undefined;
  private entryCount = 0;
  private timeoutNs = 0;
  private hasObject = false;
  private notifiesErrors = false;
  private error: { kind: GpuFaultKind; ticks: number } | undefined;
  private userData = 0n;

  constructor(private readonly owner: Owner) {
    super(owner.driver.system, ChannelEvent.ErrorNotifier);
  }

  bind(space: number): void {
    if (this.space !== undefined) throw NvError.BadValue;
    this.space = space;
  }

  setNvmapFd({ fd }: In['SetNvmapFd']): void {
    if (!(this.owner.deviceOf(fd) instanceof NvmapDevice)) throw NvError.BadParameter;
  }

  allocGpfifo({ entryCount }: Pick<In['AllocGpfifo'], 'entryCount'>): void {
    const { driver } = this.owner;
    if (this.space === undefined) throw NvError.InvalidState;
    if (this.jobs) throw NvError.AlreadyAllocated;
    if (entryCount === 0 || entryCount > MAX_ENTRIES) throw NvError.BadValue;
    this.entryCount = entryCount;
    this.jobs = new JobQueue(driver, this.space, driver.syncpoints.take(), (fault) => this.fault(fault));
  }

  allocGpfifoEx(fields: In['AllocGpfifoEx']): Out['AllocGpfifoEx'] {
    this.allocGpfifo(fields);
    return { fence: this.fence() };
  }

  allocGpfifoEx2 = this.allocGpfifoEx;

  allocObjCtx({ classId }: In['AllocObjCtx']): Out['AllocObjCtx'] {
    if (this.space === undefined) throw NvError.InvalidState;
    if (!(classId in GpuClass)) throw NvError.BadValue;
    if (this.hasObject) throw NvError.AlreadyAllocated;
    this.hasObject = true;
    return { objectId: 0n };
  }

  async submitGpfifo({ entryCount, flags, fence }: In['SubmitGpfifo'], tail: Uint8Array): Promise<Out['SubmitGpfifo']> {
    const { queue } = this;
    if (this.error) throw NvError.Timeout;
    if (entryCount > this.entryCount || entryCount * GPFIFO_ENTRY_SIZE > tail.length) throw NvError.InvalidSize;
    if (queue.length >= MAX_WAITING_JOBS) throw NvError.Busy;
    const increments = Boolean(flags & SubmitFlag.Increment);
    const added = Number(increments) + (flags & SubmitFlag.IncrementsInside ? fence.value : 0);
    queue.syncpoint.maximum = (queue.syncpoint.maximum + added) >>> 0;
    const done = this.fence();
    if (this.timeoutNs > 0) queue.timeoutNs = this.timeoutNs;
    await queue.add({
      entries: tail.slice(0, entryCount * GPFIFO_ENTRY_SIZE),
      waitsFor: flags & SubmitFlag.WaitForFence ? { id: fence.id, threshold: fence.value } : undefined,
      increments,
    });
    return { fence: done };
  }

  submitGpfifoRetry = this.submitGpfifo;
  submitGpfifo2 = this.submitGpfifo;
  submitGpfifo2Retry = this.submitGpfifo;

  /** Z-culling only saves a console work, so the buffer for its state is never touched. */
  zcullBind({ mode }: In['ZcullBind']): void {
    if (mode > MAX_ZCULL_MODE) throw NvError.BadValue;
  }

  setTimeout({ timeoutMs }: In['SetTimeout']): void {
    this.timeoutNs = timeoutMs * MILLISECOND;
  }

  setPriority({ priority }: In['SetPriority']): void {
    if (!PRIORITIES.includes(priority)) throw NvError.BadValue;
  }

  setTimeslice({ microseconds }: In['SetTimeslice']): void {
    if (microseconds === 0) throw NvError.BadValue;
  }

  enable(): Promise<void> {
    return this.queue.setEnabled(true);
  }

  disable(): Promise<void> {
    return this.queue.setEnabled(false);
  }

  forceReset(): void {
    this.stop(GpuFaultKind.UNSPECIFIED);
  }

  setErrorNotifier({ isEnabled }: In['SetErrorNotifier']): void {
    this.notifiesErrors = isEnabled !== 0;
  }

  getErrorNotification(): Out['GetErrorNotification'] {
    const { error } = this;
    return { ticks: error?.ticks ?? 0, code: error ? ERRORS[error.kind].code : 0, detail: 0, status: 0xffff };
  }

  getErrorInfo(): Out['GetErrorInfo'] {
    return { type: this.error ? ERRORS[this.error.kind].type : 0 };
  }

  setUserData({ data }: In['SetUserData']): void {
    this.userData = data;
  }

  getUserData(): Out['GetUserData'] {
    return { data: this.userData };
  }

  override close(): void {
    super.close();
    if (!this.jobs) return;
    this.jobs.abort();
    this.jobs.syncpoint.isTaken = false;
  }

  private get queue(): JobQueue {
    if (!this.jobs) throw NvError.InvalidState;
    return this.jobs;
  }

  private fence(): { id: number; value: number } {
    const { id, maximum } = this.queue.syncpoint;
    return { id, value: maximum };
  }

  private fault(fault: GpuFault): void {
    this.owner.driver.recordFault(fault);
    this.stop(fault.kind);
  }

  private stop(kind: GpuFaultKind): void {
    this.queue.abort();
    this.error = { kind, ticks: ticksFromNs(this.system.now) };
    this.owner.driver.faultedUserData = this.userData;
    if (this.notifiesErrors) this.queryEvent(ChannelEvent.ErrorNotifier).signal();
  }
}
