import { decode } from '#horizon/binary/codec';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { NfpResult } from '#horizon/results/nfp';
import { DeviceState, MountTarget, type INfpUser } from '#horizon/sysmodules/nfp/sysmodule';
import { AdminFlag, APPLICATION_AREA_SIZE, AreaPlatform, StoredModel, TAG_TYPE_2 } from '#horizon/sysmodules/nfp/tag';
import type { NfcApplicationArea } from '#proto/input';
import type { Tag } from './field';
import { Reader, type Device } from './reader';

type In = Inputs<typeof INfpUser>;
type Out = Outputs<typeof INfpUser>;

function tagDate(ms: number): { year: number; month: number; day: number } {
  const date = new Date(ms);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export class NfpUser extends Reader implements Handler<typeof INfpUser> {
  private mountTarget = 0;
  /** A copy, which reaches the tag when it is flushed. */
  private area: NfcApplicationArea | undefined;
  private isAreaOpen = false;
  private readonly filler = this.system.createRandom('amiibo');

  mount(input: In['Mount']): void {
    this.area = this.tagIn(input, DeviceState.TagFound).applicationArea;
    this.isAreaOpen = false;
    this.mountTarget = input.target;
    this.state = DeviceState.TagMounted;
  }

  unmount(device: Device): void {
    this.tagIn(device, DeviceState.TagMounted);
    this.state = DeviceState.TagFound;
  }

  getModelInfo(device: Device): Out['GetModelInfo'] {
    return { info: decode(StoredModel, this.tagIn(device, DeviceState.TagMounted).model) };
  }

  getCommonInfo(device: Device): Out['GetCommonInfo'] {
    const { writeCount, lastWrittenMs } = this.writableTag(device);
    return { info: { writeCount, lastWritten: tagDate(lastWrittenMs), applicationAreaSize: APPLICATION_AREA_SIZE } };
  }

  getRegisterInfo(device: Device): Out['GetRegisterInfo'] {
    const { nickname } = this.writableTag(device);
    if (!nickname) throw NfpResult.NotRegistered;
    return { info: { nickname, firstWritten: tagDate(this.system.settings.dateMs) } };
  }

  getAdminInfo(device: Device): Out['GetAdminInfo'] {
    const { nickname, applicationArea } = this.writableTag(device);
    return {
      info: {
        accessId: applicationArea?.accessId ?? 0,
        flags: (nickname ? AdminFlag.IsRegistered : 0) | (applicationArea ? AdminFlag.HasApplicationArea : 0),
        tagType: TAG_TYPE_2,
        areaPlatform: applicationArea ? AreaPlatform.Switch : AreaPlatform.None,
      },
    };
  }

  existsApplicationArea(device: Device): Out['ExistsApplicationArea'] {
    return { exists: this.writableTag(device).applicationArea !== undefined };
  }

  deleteApplicationArea(device: Device): void {
    if (!this.writableTag(device).applicationArea) throw NfpResult.NoApplicationArea;
    this.area = undefined;
    this.flush(device);
  }

  getApplicationAreaSize(device: Device): Out['GetApplicationAreaSize'] {
    this.check(device);
    return { size: APPLICATION_AREA_SIZE };
  }

  openApplicationArea(input: In['OpenApplicationArea']): void {
    this.writableTag(input);
    if (!this.area) throw NfpResult.NoApplicationArea;
    if (this.area.accessId !== input.accessId) throw NfpResult.WrongAccessId;
    this.isAreaOpen = true;
  }

  getApplicationArea(input: In['GetApplicationArea']): Out['GetApplicationArea'] {
    const data = this.openArea(input).data.subarray(0, input.dataCapacity);
    return { size: data.length, data };
  }

  setApplicationArea(input: In['SetApplicationArea']): void {
    this.fillArea(this.openArea(input).accessId, input.data);
  }

  createApplicationArea(input: In['CreateApplicationArea']): void {
    if (this.writableTag(input).applicationArea) throw NfpResult.ApplicationAreaExists;
    this.fillArea(input.accessId, input.data);
    this.flush(input);
  }

  recreateApplicationArea(input: In['RecreateApplicationArea']): void {
    this.writableTag(input);
    this.fillArea(input.accessId, input.data);
    this.flush(input);
  }

  flush(device: Device): void {
    this.field.write(this.writableTag(device), this.area);
  }

  private writableTag(device: Device): Tag {
    const tag = this.tagIn(device, DeviceState.TagMounted);
    if (!(this.mountTarget & MountTarget.Ram)) throw NfpResult.WrongDeviceState;
    return tag;
  }

  private openArea(device: Device): NfcApplicationArea {
    this.writableTag(device);
    if (!this.area || !this.isAreaOpen) throw NfpResult.WrongDeviceState;
    return this.area;
  }

  /** The console fills the rest of the area with random bytes. */
  private fillArea(accessId: number, data: Uint8Array): void {
    if (data.length > APPLICATION_AREA_SIZE) throw NfpResult.WrongApplicationAreaSize;
    this.area = { accessId, data: Buffer.concat([data, this.filler.bytes(APPLICATION_AREA_SIZE - data.length)]) };
  }
}
