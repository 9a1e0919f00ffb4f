import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CapsResult } from '#horizon/results/caps';
import type { IDecoderControlService } from '#horizon/sysmodules/caps/sysmodule';
import { BYTES_PER_PIXEL, decodeJpeg } from './picture';
import { checkRoom } from './screen-shots';

type In = Inputs<typeof IDecoderControlService>;
type Out = Outputs<typeof IDecoderControlService>;

const WIDTH_ALIGNMENT = 16;
const HEIGHT_ALIGNMENT = 4;

/** caps:dc. */
export class DecoderService implements Handler<typeof IDecoderControlService> {
  decodeJpeg({ width, height, jpeg, pixelsCapacity }: In['DecodeJpeg']): Out['DecodeJpeg'] {
    if (width % WIDTH_ALIGNMENT || height % HEIGHT_ALIGNMENT) throw CapsResult.AlbumOutOfRange;
    checkRoom(width * height * BYTES_PER_PIXEL, pixelsCapacity);
    const picture = decodeJpeg(jpeg);
    if (picture.width !== width || picture.height !== height) throw CapsResult.AlbumInvalidFileData;
    return picture;
  }
}
