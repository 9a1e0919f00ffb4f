import type { Handler, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import type { IDeviceOperator } from '#horizon/sysmodules/fs/devices';
import type { Volume } from './volume/volume';

type Out = Outputs<typeof IDeviceOperator>;

/** The SD card is always in its slot, and the game card slot always empty. */
export class DeviceOperator implements Handler<typeof IDeviceOperator> {
  constructor(private readonly sdCard: Volume) {}

  isSdCardInserted(): Out['IsSdCardInserted'] {
    return { isInserted: true };
  }

  getSdCardUserAreaSize(): Out['GetSdCardUserAreaSize'] {
    return { size: this.sdCard.space.total };
  }

  isGameCardInserted(): Out['IsGameCardInserted'] {
    return { isInserted: false };
  }

  getGameCardHandle(): never {
    throw FsResult.GameCardNotInserted;
  }
}
