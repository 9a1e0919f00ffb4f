import type { KernelHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { NsResult } from '#horizon/results/ns';
import { SfResult } from '#horizon/results/sf';
import {
  ApplicationEvent,
  ContentMetaType,
  StorageId,
  type IApplicationManagerInterface,
} from '#horizon/sysmodules/ns/applications';
import { ControlData, programIdOf } from '#horizon/sysmodules/ns/control-data';
import { openSdCard, type SdCard } from '#runtime/sd-card';
import type { System } from '#runtime/system';
import { chooseTitle } from './title-language';

type In = Inputs<typeof IApplicationManagerInterface>;
type Out = Outputs<typeof IApplicationManagerInterface>;

function page<T>(items: T[], offset: number, capacity: number): T[] {
  return offset < 0 ? [] : items.slice(offset, offset + capacity);
}

/** The running program is the one installed application, if it has a NACP to describe it. */
export class ApplicationManager implements Handler<typeof IApplicationManagerInterface> {
  private readonly installed: bigint[];
  /** Nothing is installed or removed during a run, and the card stays in its slot. */
  private readonly neverSignalled: KernelHandle;
  private sdCard?: Promise<SdCard>;

  constructor(private readonly system: System) {
    const { program } = system.settings;
    this.installed = program?.controlData.length ? [programIdOf(program)] : [];
    this.neverSignalled = system.createEvent();
  }

  listApplicationRecord({ offset, recordsCapacity }: In['ListApplicationRecord']): Out['ListApplicationRecord'] {
    const records = page(this.installed, offset, recordsCapacity).map((applicationId) => ({
      applicationId,
      lastEvent: ApplicationEvent.Launched,
      lastUpdated: 0n,
    }));
    return { count: records.length, records };
  }

  getApplicationControlData(input: In['GetApplicationControlData']): Out['GetApplicationControlData'] {
    const { program } = this.system.settings;
    if (!program || !this.installed.includes(input.applicationId)) throw NsResult.ApplicationControlDataNotFound;
    const data = new Uint8Array(ControlData.size + program.icon.length);
    if (input.dataCapacity < ControlData.size) throw NsResult.BufferNotEnough;
    data.set(program.controlData.subarray(0, ControlData.size));
    data.set(program.icon, ControlData.size);
    // Clients copy `size` bytes out of their buffer, so an icon that does not fit is left out.
    const size = data.length <= input.dataCapacity ? data.length : ControlData.size;
    return { size, data: data.subarray(0, size) };
  }

  getApplicationControlData2(input: In['GetApplicationControlData']): Out['GetApplicationControlData'] {
    return this.getApplicationControlData(input);
  }

  getApplicationDesiredLanguage({
    supported,
  }: In['GetApplicationDesiredLanguage']): Out['GetApplicationDesiredLanguage'] {
    const language = chooseTitle(supported, this.system.settings.language);
    if (language === undefined) throw NsResult.ApplicationLanguageNotFound;
    return { language };
  }

  isAnyApplicationEntityInstalled(
    input: In['IsAnyApplicationEntityInstalled'],
  ): Out['IsAnyApplicationEntityInstalled'] {
    return { isInstalled: this.installed.includes(input.applicationId) };
  }

  countApplicationContentMeta({
    applicationId,
  }: In['CountApplicationContentMeta']): Out['CountApplicationContentMeta'] {
    return { count: this.contentOf(applicationId).length };
  }

  listApplicationContentMetaStatus(
    input: In['ListApplicationContentMetaStatus'],
  ): Out['ListApplicationContentMetaStatus'] {
    const statuses = page(this.contentOf(input.applicationId), input.offset, input.statusesCapacity);
    return { count: statuses.length, statuses };
  }

  async isAnyApplicationRunning(): Promise<Out['IsAnyApplicationRunning']> {
    return { isRunning: (await this.system.listProcesses()).some((process) => process.isApplication) };
  }

  getApplicationRecordUpdateSystemEvent(): Out['GetApplicationRecordUpdateSystemEvent'] {
    return { event: this.neverSignalled };
  }

  getSdCardMountStatusChangedEvent(): Out['GetSdCardMountStatusChangedEvent'] {
    return { event: this.neverSignalled };
  }

  async checkSdCardMountStatus(): Promise<void> {
    await this.open(StorageId.SdCard);
  }

  async getTotalSpaceSize({ storage }: In['GetTotalSpaceSize']): Promise<Out['GetTotalSpaceSize']> {
    return (await this.open(storage)).call('GetTotalSpaceSize', { path: '/' });
  }

  async getFreeSpaceSize({ storage }: In['GetFreeSpaceSize']): Promise<Out['GetFreeSpaceSize']> {
    return (await this.open(storage)).call('GetFreeSpaceSize', { path: '/' });
  }

  async getStorageSize(input: In['GetStorageSize']): Promise<Out['GetStorageSize']> {
    return { total: (await this.getTotalSpaceSize(input)).size, free: (await this.getFreeSpaceSize(input)).size };
  }

  private contentOf(applicationId: bigint): Out['ListApplicationContentMetaStatus']['statuses'] {
    if (!this.installed.includes(applicationId)) return [];
    return [{ type: ContentMetaType.Application, storage: StorageId.SdCard, version: 0, applicationId }];
  }

  private open(storage: number): Promise<SdCard> {
    if (storage === StorageId.SdCard) return (this.sdCard ??= openSdCard(this.system));
    this.system.reportUnimplemented('ns: the size of a storage other than the SD card');
    throw SfResult.UnknownCommandId;
  }
}
