// A GPU channel: it hands methods to the engines on its eight subchannels, and has a few methods of its own.
import { GpuClass } from '#horizon/sysmodules/nvdrv/gpu-control';
import { GpuFaultKind, type GpuResponse } from '#proto/gpu';
import { ComputeEngine } from '../engines/compute';
import { CopyEngine } from '../engines/copy';
import type { Context, Engine } from '../engines/engine';
import { InlineUpload } from '../engines/inline-upload';
import { bits, Registers } from '../engines/registers';
import { CHANNEL_REDUCTIONS, hasReached, readSemaphore, release } from '../engines/semaphores';
import { TwoDEngine } from '../engines/two-d';
import { GpuError, hex, type Report } from '../fault';
import type { AddressSpace } from '../memory/address-space';
import type { Host } from '../renderer/host';
import { Programs } from '../renderer/programs';
import { ThreeDEngine } from '../three-d/engine';
import { MethodLog } from './method-log';
import { Pushbuffer, type MethodSink } from './pushbuffer';

const Method = {
  Bind: 0x00,
  SemaphoreAddress: 0x04,
  SemaphorePayload: 0x06,
  Semaphore: 0x07,
  SetReference: 0x14,
  SyncpointPayload: 0x1c,
  Syncpoint: 0x1d,
  FirstOfEngines: 0x40,
} as const;

const Semaphore = { Equal: 1, Release: 2, AtLeast: 4, AnyBit: 8, Reduce: 16 } as const;
const MAX_INCREMENTS = 1 << 16;

const ENGINES = new Map<GpuClass, new (context: Context) => Engine>([
  [GpuClass.ThreeD, ThreeDEngine],
  [GpuClass.Compute, ComputeEngine],
  [GpuClass.TwoD, TwoDEngine],
  [GpuClass.Copy, CopyEngine],
  [GpuClass.InlineToMemory, InlineUpload],
]);

/** The Vulkan device, which all channels share. */
export interface HostSource {
  open(): Host;
  readonly opened: Host | undefined;
}

export class Channel implements Context, MethodSink {
  readonly programs: Programs;
  timeNs = 0;
  private readonly pushbuffer: Pushbuffer;
  private readonly registers = new Registers();
  private readonly log = new MethodLog();
  private readonly engines = new Map<GpuClass, Engine>();
  private readonly classes: (GpuClass | undefined)[] = [];
  private readonly bound: (Engine | undefined)[] = [];
  private active: Engine | undefined;
  private increments: number[] = [];
  private condition: (() => boolean) | undefined;
  private stop: GpuResponse['stop'];

  constructor(
    readonly space: AddressSpace,
    private readonly hosts: HostSource,
    readonly report: Report,
  ) {
    this.programs = new Programs(space, report);
    this.pushbuffer = new Pushbuffer(space, this);
  }

  get host(): Host {
    return this.hosts.open();
  }

  get openedHost(): Host | undefined {
    return this.hosts.opened;
  }

  /** Runs until the work is done or has to wait, and notes both in the response. */
  run(entries: Uint8Array, timeNs: number, response: GpuResponse): void {
    [this.timeNs, this.increments, this.stop] = [timeNs, response.increments, undefined];
    this.pushbuffer.append(entries);
    if (this.condition) this.waitUntil(this.condition);
    while (!this.stop && this.pushbuffer.step());
    if (!this.pushbuffer.isInCommand) this.active?.flush?.();
    response.stop = this.stop;
  }

  write(subchannel: number, method: number, value: number): void {
    this.log.add(subchannel, method, value);
    if (method >= Method.FirstOfEngines) return this.engineAt(subchannel).write(method, value);
    this.active?.flush?.();
    this.registers.words[method] = value;
    if (method === Method.Bind) this.bind(subchannel, bits(value, 0, 16));
    else if (method === Method.Semaphore) this.useSemaphore(value);
    else if (method === Method.Syncpoint) this.useSyncpoint(value);
    else if (method === Method.SetReference) this.openedHost?.barrier();
  }

  writeAll(subchannel: number, method: number, values: Uint32Array): boolean {
    const isTaken = method >= Method.FirstOfEngines && this.engineAt(subchannel).writeAll?.(method, values) === true;
    if (isTaken) this.log.add(subchannel, method, values[0] ?? 0);
    return isTaken;
  }

  incrementSyncpoint(id: number): void {
    if (this.increments.push(id) > MAX_INCREMENTS) throw invalid('increments syncpoints too often');
  }

  waitUntil(condition: () => boolean): void {
    this.condition = condition() ? undefined : condition;
    if (this.condition) this.stop = { $case: 'semaphore', value: {} };
  }

  lastMethods(): string[] {
    return this.log.lines((subchannel, method) =>
      method < Method.FirstOfEngines
        ? 'Channel'
        : (GpuClass[this.classes[subchannel] ?? 0] ?? `Subchannel ${subchannel}`),
    );
  }

  private engineAt(subchannel: number): Engine {
    const engine = this.bound[subchannel];
    if (!engine) throw invalid(`uses subchannel ${subchannel}, which has no engine`);
    if (engine !== this.active) this.active?.flush?.();
    return (this.active = engine);
  }

  private bind(subchannel: number, id: GpuClass): void {
    const type = ENGINES.get(id);
    if (!type && id !== GpuClass.Gpfifo) throw invalid(`binds the unknown class ${hex(id)}`);
    const engine = this.engines.get(id) ?? (type && new type(this));
    if (engine) this.engines.set(id, engine);
    [this.bound[subchannel], this.classes[subchannel]] = [engine, id];
  }

  private useSemaphore(word: number): void {
    const [address, value] = [
      this.registers.address(Method.SemaphoreAddress),
      this.registers.get(Method.SemaphorePayload),
    ];
    const isLong = bits(word, 24, 1) === 0;
    switch (bits(word, 0, 5)) {
      case Semaphore.Equal:
        return this.waitUntil(() => readSemaphore(this, address) === value);
      case Semaphore.AtLeast:
        return this.waitUntil(() => hasReached(readSemaphore(this, address), value));
      case Semaphore.AnyBit:
        return this.waitUntil(() => (readSemaphore(this, address) & value) !== 0);
      case Semaphore.Release:
        return release(this, { address, value, isLong });
      case Semaphore.Reduce: {
        const reduction = { name: CHANNEL_REDUCTIONS[bits(word, 27, 4)], isSigned: bits(word, 31, 1) === 0 };
        return release(this, { address, value, isLong, reduction });
      }
      default:
        throw invalid(`has the unknown semaphore operation ${hex(word)}`);
    }
  }

  private useSyncpoint(word: number): void {
    const id = bits(word, 8, 12);
    if (bits(word, 0, 1)) this.incrementSyncpoint(id);
    else this.stop = { $case: 'syncpoint', value: { id, threshold: this.registers.get(Method.SyncpointPayload) } };
  }
}

function invalid(what: string): GpuError {
  return new GpuError(GpuFaultKind.PUSHBUFFER, `the pushbuffer ${what}`);
}
