import { AccessLogMode } from '#horizon/sysmodules/fs/sysmodule';
import type { Volume } from './volume/volume';

const LOG_FILE = ['FsAccessLog.txt'];

/** The log of file accesses that programs write themselves, once someone has switched it on. */
export class AccessLog {
  mode = 0;

  constructor(private readonly sdCard: Volume) {}

  append(text: Uint8Array): void {
    if (!(this.mode & AccessLogMode.SdCard)) return;
    if (!this.sdCard.has(LOG_FILE)) this.sdCard.createFile(LOG_FILE, 0);
    const file = this.sdCard.openFile(LOG_FILE, true);
    try {
      file.write(file.size, text);
    } finally {
      file.close();
    }
  }
}
