import { decode } from '#horizon/binary/codec';
import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import { DEFAULT_USER, NO_USER } from '#horizon/sysmodules/account/users';
import {
  SaveDataExtraData,
  SaveDataSpace,
  SaveDataType,
  type SaveDataAttribute,
} from '#horizon/sysmodules/fs/save-data';
import type { IFileSystemProxy } from '#horizon/sysmodules/fs/sysmodule';
import { ControlData, programIdOf } from '#horizon/sysmodules/ns/control-data';
import type { ProgramInfo } from '#proto/settings';
import { FileSystem } from '../file-system';
import { passesFilter, SaveDataInfoReader } from './info-reader';
import { FIRST_SYSTEM_ID, type Save, type SaveDataStore } from './store';

type In = Inputs<typeof IFileSystemProxy>;
type Out = Outputs<typeof IFileSystemProxy>;

/** The spaces in the console's own memory. They share one index, which commands without a space use. */
const BUILT_IN_SPACES: number[] = [SaveDataSpace.System, SaveDataSpace.User];
const SYSTEM_TYPES: number[] = [SaveDataType.System, SaveDataType.SystemBcat];

function checkSpace(space: number): number {
  if (!Object.values<number>(SaveDataSpace).includes(space)) throw FsResult.InvalidSaveDataSpaceId;
  return space;
}

function found(save: Save | undefined): Save {
  if (!save) throw FsResult.TargetNotFound;
  return save;
}

/** The half of IFileSystemProxy that deals with save data. */
export class SaveDataCommands {
  private createsOnOpen = true;

  constructor(
    private readonly store: SaveDataStore,
    private readonly program: ProgramInfo | undefined,
  ) {}

  createSaveDataFileSystem({ attribute, creation }: In['CreateSaveDataFileSystem']): void {
    checkSpace(creation.space);
    if (!Object.values<number>(SaveDataType).includes(attribute.type)) throw FsResult.InvalidArgument;
    this.store.create(this.resolve(attribute), creation);
  }

  createSaveDataFileSystemBySystemSaveDataId(input: In['CreateSaveDataFileSystemBySystemSaveDataId']): void {
    if (input.attribute.systemId < FIRST_SYSTEM_ID) throw FsResult.InvalidArgument;
    this.createSaveDataFileSystem(input);
  }

  deleteSaveDataFileSystem({ id }: In['DeleteSaveDataFileSystem']): void {
    this.store.delete(this.byId(id));
  }

  deleteSaveDataFileSystemBySaveDataSpaceId({ space, id }: In['DeleteSaveDataFileSystemBySaveDataSpaceId']): void {
    this.store.delete(this.byId(id, space));
  }

  deleteSaveDataFileSystemBySaveDataAttribute(input: In['DeleteSaveDataFileSystemBySaveDataAttribute']): void {
    this.store.delete(found(this.byAttribute(input)));
  }

  extendSaveDataFileSystem({ space, id, dataSize, journalSize }: In['ExtendSaveDataFileSystem']): void {
    this.store.extend(this.byId(id, space), dataSize, journalSize);
  }

  openSaveDataFileSystem(input: In['OpenSaveDataFileSystem']): Out['OpenSaveDataFileSystem'] {
    return this.open(this.byAttribute(input) ?? this.createDeclared(input), false);
  }

  openSaveDataFileSystemBySystemSaveDataId(input: In['OpenSaveDataFileSystem']): Out['OpenSaveDataFileSystem'] {
    if (input.attribute.systemId < FIRST_SYSTEM_ID) throw FsResult.InvalidArgument;
    return this.open(this.byAttribute(input), false);
  }

  openReadOnlySaveDataFileSystem(input: In['OpenSaveDataFileSystem']): Out['OpenSaveDataFileSystem'] {
    return this.open(this.byAttribute(input), true);
  }

  disableAutoSaveDataCreation(): void {
    this.createsOnOpen = false;
  }

  readSaveDataFileSystemExtraData(
    input: In['ReadSaveDataFileSystemExtraData'],
  ): Out['ReadSaveDataFileSystemExtraData'] {
    if (input.extraDataCapacity < 1) throw FsResult.InvalidArgument;
    return { extraData: this.byId(input.id) };
  }

  readSaveDataFileSystemExtraDataBySaveDataSpaceId(
    input: In['ReadSaveDataFileSystemExtraDataBySaveDataSpaceId'],
  ): Out['ReadSaveDataFileSystemExtraData'] {
    if (input.extraDataCapacity < 1) throw FsResult.InvalidArgument;
    return { extraData: this.byId(input.id, input.space) };
  }

  /** The console takes the flags from it, and nothing else. */
  writeSaveDataFileSystemExtraData({ space, id, extraData }: In['WriteSaveDataFileSystemExtraData']): void {
    if (extraData.length !== SaveDataExtraData.size) throw FsResult.InvalidArgument;
    this.store.setFlags(this.byId(id, space), decode(SaveDataExtraData, extraData).flags);
  }

  openSaveDataInfoReader(): Out['OpenSaveDataInfoReader'] {
    return { reader: new SaveDataInfoReader(this.store, (save) => BUILT_IN_SPACES.includes(save.space)) };
  }

  openSaveDataInfoReaderBySaveDataSpaceId({ space }: { space: number }): Out['OpenSaveDataInfoReader'] {
    checkSpace(space);
    return { reader: new SaveDataInfoReader(this.store, (save) => save.space === space) };
  }

  openSaveDataInfoReaderWithFilter({
    space,
    filter,
  }: In['OpenSaveDataInfoReaderWithFilter']): Out['OpenSaveDataInfoReader'] {
    checkSpace(space);
    return { reader: new SaveDataInfoReader(this.store, (save) => save.space === space && passesFilter(save, filter)) };
  }

  private open(save: Save | undefined, isReadOnly: boolean): Out['OpenSaveDataFileSystem'] {
    return { fileSystem: new FileSystem(this.store.mount(found(save), isReadOnly)) };
  }

  private resolve(attribute: SaveDataAttribute): SaveDataAttribute {
    if (attribute.applicationId !== 0n || SYSTEM_TYPES.includes(attribute.type)) return attribute;
    return { ...attribute, applicationId: programIdOf(this.program) };
  }

  private byAttribute({ space, attribute }: In['OpenSaveDataFileSystem']): Save | undefined {
    return this.store.find(checkSpace(space), this.resolve(attribute));
  }

  private byId(id: bigint, space?: number): Save {
    const spaces = space === undefined || BUILT_IN_SPACES.includes(space) ? BUILT_IN_SPACES : [checkSpace(space)];
    return found(this.store.list().find((save) => save.id === id && spaces.includes(save.space)));
  }

  /** A program counts on finding the saves that its NACP declares, since the console makes them before it starts. */
  private createDeclared(input: In['OpenSaveDataFileSystem']): Save | undefined {
    const attribute = this.resolve(input.attribute);
    const { applicationId, type, uid } = attribute;
    if (!this.createsOnOpen || input.space !== SaveDataSpace.User || applicationId !== programIdOf(this.program))
      return;
    const control = decode(ControlData, this.program?.controlData ?? new Uint8Array());
    const create = (dataSize: number, journalSize: number): Save | undefined =>
      dataSize > 0
        ? this.store.create(attribute, { dataSize, journalSize, ownerId: applicationId, flags: 0, space: input.space })
        : undefined;
    if (type === SaveDataType.Account && uid === DEFAULT_USER.uid) {
      return create(control.accountSaveDataSize, control.accountSaveDataJournalSize);
    }
    if (type === SaveDataType.Device && uid === NO_USER) {
      return create(control.deviceSaveDataSize, control.deviceSaveDataJournalSize);
    }
  }
}
