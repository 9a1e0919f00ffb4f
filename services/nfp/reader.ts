// Finding a tag, which works the same through nfp and nfc.
import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { NfpResult } from '#horizon/results/nfp';
import { DeviceState, type INfpUser } from '#horizon/sysmodules/nfp/sysmodule';
import { PROTOCOL_TYPE_A, TAG_TYPE_2 } from '#horizon/sysmodules/nfp/tag';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';
import type { Field, Tag } from './field';

type In = Inputs<typeof INfpUser>;
type Out = Outputs<typeof INfpUser>;
export type Device = In['StopDetection'];

/** A device's handle is the id of its npad. */
const PLAYER_1 = 0;

export class Reader {
  protected state: number = DeviceState.Initialized;
  private protocols = 0;
  private readonly events: Record<'found' | 'lost' | 'availability', Event>;
  private readonly watcher = (): void => this.look();

  constructor(
    protected readonly field: Field,
    protected readonly system: System,
  ) {
    this.events = { found: system.createEvent(), lost: system.createEvent(), availability: system.createEvent() };
  }

  private get isInitialized(): boolean {
    return this.field.watchers.has(this.watcher);
  }

  private get hasTag(): boolean {
    return this.state === DeviceState.TagFound || this.state === DeviceState.TagMounted;
  }

  initialize(): void {
    this.field.watchers.add(this.watcher);
  }

  finalize(): void {
    this.field.watchers.delete(this.watcher);
    this.state = DeviceState.Initialized;
  }

  getState(): Out['GetState'] {
    return { state: Number(this.isInitialized) };
  }

  listDevices({ devicesCapacity }: In['ListDevices']): Out['ListDevices'] {
    if (!this.isInitialized) throw NfpResult.NotInitialized;
    if (devicesCapacity === 0) throw NfpResult.InvalidArgument;
    return { count: 1, devices: [BigInt(PLAYER_1)] };
  }

  getDeviceState(device: Device): Out['GetDeviceState'] {
    this.check(device);
    return { state: this.state };
  }

  getNpadId(device: Device): Out['GetNpadId'] {
    this.check(device);
    return { npadId: PLAYER_1 };
  }

  startDetection({ protocols = PROTOCOL_TYPE_A, ...device }: Device & { protocols?: number }): void {
    this.check(device);
    if (this.hasTag || this.state === DeviceState.SearchingForTag) throw NfpResult.WrongDeviceState;
    this.protocols = protocols;
    this.state = DeviceState.SearchingForTag;
    this.look();
  }

  stopDetection(device: Device): void {
    this.check(device);
    if (this.hasTag) this.events.lost.signal();
    this.state = DeviceState.Initialized;
  }

  getTagInfo(device: Device): Out['GetTagInfo'] {
    const { uid } = this.tagIn(device, DeviceState.TagFound, DeviceState.TagMounted);
    return { info: { uid, uidSize: uid.length, protocol: PROTOCOL_TYPE_A, tagType: TAG_TYPE_2 } };
  }

  attachActivateEvent(device: Device): Out['AttachActivateEvent'] {
    this.check(device);
    return { event: this.events.found };
  }

  attachDeactivateEvent(device: Device): Out['AttachDeactivateEvent'] {
    this.check(device);
    return { event: this.events.lost };
  }

  attachAvailabilityChangeEvent(): Out['AttachAvailabilityChangeEvent'] {
    return { event: this.events.availability };
  }

  dispose(): void {
    this.finalize();
    for (const event of Object.values(this.events)) event.close();
  }

  protected check({ device }: Device): void {
    if (!this.isInitialized) throw NfpResult.NotInitialized;
    if (device !== BigInt(PLAYER_1)) throw NfpResult.DeviceNotFound;
  }

  /** The tag, for a command that needs the reader in one of these states. */
  protected tagIn(device: Device, ...states: number[]): Tag {
    this.check(device);
    if (this.state === DeviceState.TagRemoved) throw NfpResult.TagRemoved;
    if (!this.field.tag || !states.includes(this.state)) throw NfpResult.WrongDeviceState;
    return this.field.tag;
  }

  private look(): void {
    const isSearching = this.state === DeviceState.SearchingForTag || this.state === DeviceState.TagRemoved;
    if (this.hasTag && !this.field.tag) {
      this.state = DeviceState.TagRemoved;
      this.events.lost.signal();
    } else if (isSearching && this.field.tag && this.protocols & PROTOCOL_TYPE_A) {
      this.state = DeviceState.TagFound;
      this.events.found.signal();
    }
  }
}
