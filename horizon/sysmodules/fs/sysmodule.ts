import { bool, u32, u64 } from '../../binary/codec';
import { defineInterface } from '../../ipc/interface';
import { clientProcessId, object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { IFileSystem, IStorage } from './file-system';

export { IDirectory, IFile, IFileSystem, IStorage, OpenMode } from './file-system';

const fileSystem = object(IFileSystem);
const storage = object(IStorage);

export const IFileSystemProxy = defineInterface('IFileSystemProxy', {
  SetCurrentProcess: { id: 1, in: { _placeholder: u64, processId: clientProcessId } },
  OpenSdCardFileSystem: { id: 18, out: { fileSystem } },
  IsExFatSupported: { id: 27, since: '2.0.0', out: { isSupported: bool } },
  OpenDataStorageByCurrentProcess: { id: 200, out: { storage } },
  GetGlobalAccessLogMode: { id: 1005, out: { mode: u32 } },
});

export const FS_PORT = 'fsp-srv';

export default defineSysmodule({
  name: 'fs',
  ports: { [FS_PORT]: IFileSystemProxy },
  pointerBufferSize: 0x800,
  launchEarly: true,
});
