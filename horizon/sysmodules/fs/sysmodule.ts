import { bool, padding, s64Number, u32, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, mapped, object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { IDeviceOperator, IEventNotifier } from './devices';
import { IFileSystem, IStorage } from './file-system';
import {
  ISaveDataInfoReader,
  SaveDataAttribute,
  SaveDataCreationInfo,
  SaveDataExtraData,
  SaveDataFilter,
} from './save-data';

export { IDirectory, IFile, IFileSystem, IStorage, OpenMode } from './file-system';

export const ImageDirectory = { Nand: 0, SdCard: 1 } as const;
export const AccessLogMode = { SdCard: 2 } as const;

const fileSystem = object(IFileSystem);
const storage = object(IStorage);
const reader = object(ISaveDataInfoReader);
const extraData = mapped(SaveDataExtraData);
const byId = { space: u8, id: u64 };
const byAttribute = { space: u8, attribute: SaveDataAttribute };
const creation = { attribute: SaveDataAttribute, creation: SaveDataCreationInfo };
const NO_JOURNAL_LIMIT = 'the journal size does not limit how much may change between commits';

export const IFileSystemProxy = defineInterface('IFileSystemProxy', {
  OpenFileSystem: missing(0),
  SetCurrentProcess: { id: 1, in: { _placeholder: u64, _processId: clientProcessId } },
  OpenDataFileSystemByCurrentProcess: missing(2),
  OpenFileSystemWithPatch: missing(7),
  OpenFileSystemWithIdObsolete: missing(8),
  OpenDataFileSystemByProgramId: missing(9),
  OpenFileSystemWithId: missing(10),
  OpenBisFileSystem: missing(11),
  OpenBisStorage: missing(12),
  OpenHostFileSystem: missing(17),
  OpenSdCardFileSystem: { id: 18, out: { fileSystem } },
  DeleteSaveDataFileSystem: { id: 21, in: { id: u64 } },
  CreateSaveDataFileSystem: { id: 22, in: { ...creation, _meta: padding(0x10) } },
  CreateSaveDataFileSystemBySystemSaveDataId: { id: 23, in: creation },
  DeleteSaveDataFileSystemBySaveDataSpaceId: { id: 25, since: '2.0.0', in: byId },
  IsExFatSupported: { id: 27, since: '2.0.0', out: { isSupported: bool } },
  DeleteSaveDataFileSystemBySaveDataAttribute: { id: 28, since: '4.0.0', in: byAttribute },
  OpenGameCardFileSystem: missing(31),
  ExtendSaveDataFileSystem: { id: 32, since: '3.0.0', in: { ...byId, dataSize: s64Number, journalSize: s64Number } },
  OpenHostFileSystemWithOption: missing(36),
  OpenSaveDataFileSystem: { id: 51, in: byAttribute, out: { fileSystem }, partial: NO_JOURNAL_LIMIT },
  OpenSaveDataFileSystemBySystemSaveDataId: { id: 52, in: byAttribute, out: { fileSystem }, partial: NO_JOURNAL_LIMIT },
  OpenReadOnlySaveDataFileSystem: { id: 53, since: '2.0.0', in: byAttribute, out: { fileSystem } },
  ReadSaveDataFileSystemExtraDataBySaveDataSpaceId: { id: 57, since: '3.0.0', in: byId, out: { extraData } },
  ReadSaveDataFileSystemExtraData: { id: 58, in: { id: u64 }, out: { extraData } },
  WriteSaveDataFileSystemExtraData: { id: 59, since: '2.0.0', in: { ...byId, extraData: mapped(bytes) } },
  OpenSaveDataInfoReader: { id: 60, out: { reader } },
  OpenSaveDataInfoReaderBySaveDataSpaceId: { id: 61, in: { space: u8 }, out: { reader } },
  OpenSaveDataInfoReaderWithFilter: {
    id: 68,
    since: '6.0.0',
    in: { space: u8, filter: SaveDataFilter },
    out: { reader },
  },
  OpenImageDirectoryFileSystem: { id: 100, in: { directory: u32 }, out: { fileSystem }, partial: 'the SD card only' },
  OpenContentStorageFileSystem: missing(110),
  OpenCustomStorageFileSystem: missing(130),
  OpenDataStorageByCurrentProcess: { id: 200, out: { storage } },
  OpenDataStorageByProgramId: { id: 201, since: '3.0.0', in: { programId: u64 }, out: { storage } },
  OpenDataStorageByDataId: missing(202),
  OpenPatchDataStorageByCurrentProcess: { id: 203, out: { storage } },
  OpenDeviceOperator: { id: 400, out: { operator: object(IDeviceOperator) } },
  OpenSdCardDetectionEventNotifier: { id: 500, out: { notifier: object(IEventNotifier) } },
  GetRightsIdByPath: missing(609),
  GetRightsIdAndKeyGenerationByPath: missing(610),
  GetProgramId: missing(618),
  IsSignedSystemPartitionOnSdCardValid: missing(640),
  GetAndClearErrorInfo: missing(800),
  GetContentStorageInfoIndex: missing(820),
  DisableAutoSaveDataCreation: { id: 1003 },
  SetGlobalAccessLogMode: { id: 1004, in: { mode: u32 } },
  GetGlobalAccessLogMode: { id: 1005, out: { mode: u32 } },
  OutputAccessLogToSdCard: { id: 1006, in: { text: mapped(bytes) } },
  RegisterUpdatePartition: missing(1007),
  GetAndClearMemoryReportInfo: missing(1009),
  GetProgramIndexForAccessLog: missing(1011),
});

const IFileSystemProxyForLoader = defineInterface('IFileSystemProxyForLoader', {
  OpenCodeFileSystem: missing(0),
  IsArchivedProgram: missing(1),
  SetCurrentProcess: missing(2),
});

const IProgramRegistry = defineInterface('IProgramRegistry', {
  RegisterProgram: missing(0),
  UnregisterProgram: missing(1),
  SetCurrentProcess: missing(2),
  SetEnabledProgramVerification: missing(256),
});

export const FS_PORT = 'fsp-srv';

export default defineSysmodule({
  name: 'fs',
  facesHost: true,
  ports: { [FS_PORT]: IFileSystemProxy, 'fsp-ldr': IFileSystemProxyForLoader, 'fsp-pr': IProgramRegistry },
  pointerBufferSize: 0x800,
  launchEarly: true,
});
