import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import { OpenMode, type IFile } from '#horizon/sysmodules/fs/file-system';
import { checkTransfer, PLAIN_RANGE } from './transfer';
import type { OpenFile } from './volume/open-file';

type In = Inputs<typeof IFile>;
type Out = Outputs<typeof IFile>;

export class File implements Handler<typeof IFile> {
  constructor(
    private readonly file: OpenFile,
    private readonly mode: number,
    private readonly onClose: () => void,
  ) {}

  read({ offset, size, dataCapacity }: In['Read']): Out['Read'] {
    checkTransfer(offset, size, dataCapacity);
    if (size === 0) return { bytesRead: 0, data: new Uint8Array() };
    if (!(this.mode & OpenMode.Read)) throw FsResult.ReadNotPermitted;
    const remaining = this.file.size - offset;
    if (remaining < 0) throw FsResult.OutOfRange;
    const data = this.file.read(offset, Math.min(size, remaining));
    return { bytesRead: data.length, data };
  }

  write({ offset, size, data }: In['Write']): void {
    checkTransfer(offset, size, data.length);
    if (size === 0) return;
    if (!(this.mode & OpenMode.Write)) throw FsResult.WriteNotPermitted;
    if (!(this.mode & OpenMode.AllowAppend) && offset + size > this.file.size) {
      throw FsResult.FileExtensionWithoutOpenModeAllowAppend;
    }
    this.file.write(offset, data.subarray(0, size));
  }

  flush(): void {
    // Each write has reached the host by the time it is answered.
  }

  setSize({ size }: In['SetSize']): void {
    if (size < 0) throw FsResult.InvalidSize;
    if (!(this.mode & OpenMode.Write)) throw FsResult.WriteNotPermitted;
    this.file.setSize(size);
  }

  getSize(): Out['GetSize'] {
    return { size: this.file.size };
  }

  operateRange(): Out['OperateRange'] {
    return PLAIN_RANGE;
  }

  dispose(): void {
    this.file.close();
    this.onClose();
  }
}
