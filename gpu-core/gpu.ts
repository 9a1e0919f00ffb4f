// The Maxwell GPU of one run. A submission runs to its end at once, while the guest's clock stands still, and leaves
// its results in guest memory; nvdrv then lets its fences pass on that clock.
//
//   channel/    pushbuffers to methods       three-d/, engines/   methods to work
//   renderer/   buffers, programs, pipelines textures/            images and samplers
//   vulkan/     the device, fed in batches   shader/              Maxwell code to SPIR-V
import type { GpuMapping, GpuResponse, Submit } from '#proto/gpu';
import { Channel, type HostSource } from './channel/channel';
import { engineError, GpuError, type Report } from './fault';
import { AddressSpace } from './memory/address-space';
import type { MemoryBlock } from './memory/block';
import type { GuestMemory } from './memory/guest-memory';
import { Host } from './renderer/host';
import { isVulkanError } from './vulkan/addon';

const DUMP_VERSION = 1;
const MAX_REPORTS = 256;

export class Gpu implements HostSource {
  opened: Host | undefined;
  /** The device goes on with work that was given up. Only the end of the process stops it. */
  isStuck = false;
  private readonly spaces = new Map<number, AddressSpace>();
  private readonly channels = new Map<number, Channel>();
  private readonly reported = new Set<string>();
  private unsent: string[] = [];

  private readonly report: Report = (what) => {
    if (this.reported.has(what) || this.reported.size >= MAX_REPORTS) return;
    this.reported.add(what);
    this.unsent.push(`gpu: ${what}`);
  };

  constructor(private readonly memory: GuestMemory) {}

  open(): Host {
    if (this.isStuck) throw engineError('the Vulkan device is still busy with earlier work that did not end');
    return (this.opened ??= new Host(this.memory, this.report));
  }

  map({ space, address, size, memory, offset }: GpuMapping): void {
    this.spaceOf(space).map({ address, size, offset, block: this.memory.find(memory) });
  }

  unmap({ space, address }: GpuMapping): void {
    this.spaceOf(space).unmap(address);
  }

  forget(block: MemoryBlock): void {
    this.opened?.surfaces.forget(block);
  }

  closeChannel(id: number): void {
    this.channels.delete(id);
  }

  submit({ channel: id, space, entries }: Submit, timeNs: number, response: GpuResponse): void {
    const channel = this.channels.get(id) ?? new Channel(this.spaceOf(space), this, this.report);
    this.channels.set(id, channel);
    for (const block of this.memory.all()) block.noteWrite(0, block.bytes.length);

    // What was drawn before a fault still counts.
    const early = this.attempt(() => channel.run(entries, timeNs, response));
    const late = this.attempt(() => this.finishSubmission());
    const error = early ?? late;
    if (error) {
      const sections = [`Atoll GPU crash dump, version ${DUMP_VERSION}`, error.message];
      sections.push(['The last methods, oldest first:', ...channel.lastMethods()].join('\n'), error.detail);
      response.stop = {
        $case: 'fault',
        value: { kind: error.kind, cause: error.message, dump: sections.join('\n\n') },
      };
    }
    response.unimplemented.push(...this.unsent.splice(0));
    const complaints = this.opened?.device.takeMessages();
    if (complaints) throw new Error(`the Vulkan validation layers found: ${complaints}`);
  }

  close(): void {
    if (this.opened) this.abandonHost();
  }

  private finishSubmission(): void {
    if (!this.opened) return;
    this.opened.drain();
    this.opened.submissionCount++;
    this.opened.runaway.check();
  }

  private attempt(work: () => void): GpuError | undefined {
    try {
      work();
      return undefined;
    } catch (error) {
      if (isVulkanError(error) || this.opened?.recorder.isHung) this.abandonHost();
      if (isVulkanError(error)) return engineError(`the Vulkan device failed: ${error.message}`);
      if (error instanceof GpuError) return error;
      throw error;
    }
  }

  /** What the device alone held is lost. Other channels get a new one, unless this one cannot be stopped. */
  private abandonHost(): void {
    for (const block of this.memory.all()) block.owners.clear();
    this.isStuck = this.opened?.close() === false;
    this.opened = undefined;
  }

  private spaceOf(id: number): AddressSpace {
    const space = this.spaces.get(id) ?? new AddressSpace(this.report);
    this.spaces.set(id, space);
    return space;
  }
}
