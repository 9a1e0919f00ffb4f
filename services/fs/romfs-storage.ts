import { constants } from 'node:fs';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import type { IStorage } from '#horizon/sysmodules/fs/file-system';
import type { FileRange } from '#proto/settings';
import { checkTransfer, PLAIN_RANGE } from './transfer';
import { onHost } from './volume/host-errors';
import { HostFile } from './volume/host-file';

type In = Inputs<typeof IStorage>;
type Out = Outputs<typeof IStorage>;

/** The program's romfs image. It has no position, so all clients share one, and with it one host file. */
export class RomfsStorage implements Handler<typeof IStorage> {
  private file?: HostFile;

  constructor(private readonly range: FileRange) {}

  read({ offset, size, dataCapacity }: In['Read']): Out['Read'] {
    checkTransfer(offset, size, dataCapacity);
    if (size === 0) return { data: new Uint8Array() };
    if (offset + size > this.range.size) throw FsResult.OutOfRange;
    const data = onHost(FsResult.Unexpected, () => {
      this.file ??= new HostFile(this.range.path, constants.O_RDONLY);
      return this.file.read(this.range.offset + offset, size);
    });
    // The host file has been cut short since the program was loaded.
    if (data.length < size) throw FsResult.OutOfRange;
    return { data };
  }

  write(): void {
    throw FsResult.UnsupportedOperation;
  }

  flush(): void {
    // Nothing can have been written.
  }

  setSize(): void {
    throw FsResult.UnsupportedOperation;
  }

  getSize(): Out['GetSize'] {
    return { size: this.range.size };
  }

  operateRange(): Out['OperateRange'] {
    return PLAIN_RANGE;
  }

  dispose(): void {
    this.file?.close();
    this.file = undefined;
  }
}
