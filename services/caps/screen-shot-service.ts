import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CapsResult } from '#horizon/results/caps';
import { AlbumContents, AlbumStorage, SCREEN_SHOT_SIZE, type DateTime } from '#horizon/sysmodules/caps/layouts';
import type { IScreenShotApplicationService } from '#horizon/sysmodules/caps/sysmodule';
import type { Album } from './album';
import { BYTES_PER_PIXEL, encodeJpeg } from './picture';
import { forApplication } from './screen-shots';

type In = Inputs<typeof IScreenShotApplicationService>;
type Saved = Promise<Outputs<typeof IScreenShotApplicationService>['SaveScreenShotEx0']>;

/** caps:su, by which an application saves a picture of its own making. */
export class ScreenShotService implements Handler<typeof IScreenShotApplicationService> {
  constructor(
    private readonly album: Album,
    private readonly applicationId: bigint,
    private readonly now: () => DateTime,
  ) {}

  setShimLibraryVersion(): void {
    // It chooses between two layouts of an entry, which applications never look into.
  }

  saveScreenShotEx0({ pixels }: In['SaveScreenShotEx0']): Saved {
    return this.save(pixels);
  }

  saveScreenShotEx1({ pixels, applicationData: { data, size } }: In['SaveScreenShotEx1']): Saved {
    if (size > data.length) throw CapsResult.AlbumOutOfRange;
    return this.save(pixels, data.subarray(0, size));
  }

  saveScreenShotEx2({ pixels }: In['SaveScreenShotEx2']): Saved {
    return this.save(pixels);
  }

  private async save(pixels: Uint8Array, applicationData?: Uint8Array): Saved {
    const { width, height } = SCREEN_SHOT_SIZE;
    if (pixels.length < width * height * BYTES_PER_PIXEL) throw CapsResult.AlbumOutOfRange;
    const { applicationId } = this;
    const id = {
      applicationId,
      dateTime: this.now(),
      storage: AlbumStorage.SdCard,
      contents: AlbumContents.ScreenShot,
    };
    return { entry: forApplication(await this.album.add(id, encodeJpeg({ width, height, pixels, applicationData }))) };
  }
}
