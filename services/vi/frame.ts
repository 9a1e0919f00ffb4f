import { PlaneLayout, Status, type GraphicBuffer, type ProducerInputs } from '#horizon/sysmodules/vi/buffer-producer';
import { COLOR_FORMATS } from '#horizon/sysmodules/vi/color-formats';
import type { Present } from '#proto/gpu';

const MAX_SIDE = 4096;
const MAX_PITCH = MAX_SIDE * 4;
const MAX_BLOCK_HEIGHT_LOG2 = 5;
const TRANSFORM_MASK = 7;

/** What gpu-core needs to read a queued buffer. Throws BadValue for one that no display could show. */
export function describeFrame(
  { plane, nvmapId }: GraphicBuffer,
  { crop, transform }: ProducerInputs['QueueBuffer']['input'],
  reportUnimplemented: (what: string) => void,
): Present {
  const { width, height, pitch, offset, colorFormat, layout, blockHeightLog2 } = plane;
  const format = COLOR_FORMATS.get(colorFormat);
  if (!format) {
    reportUnimplemented(`vi: showing colour format 0x${colorFormat.toString(16)}`);
    throw Status.BadValue;
  }
  if (!(layout in PlaneLayout) || blockHeightLog2 > MAX_BLOCK_HEIGHT_LOG2) throw Status.BadValue;
  if (Math.min(width, height) === 0 || Math.max(width, height) > MAX_SIDE) throw Status.BadValue;
  if (pitch < width * format.bytesPerPixel || pitch > MAX_PITCH) throw Status.BadValue;

  const isCropped = crop.right > crop.left && crop.bottom > crop.top;
  if (isCropped && (crop.left < 0 || crop.top < 0 || crop.right > width || crop.bottom > height)) throw Status.BadValue;
  return {
    memory: nvmapId,
    offset,
    width,
    height,
    colorFormat,
    pitch,
    blockLinear: layout === PlaneLayout.BlockLinear,
    blockHeightLog2,
    crop: isCropped ? crop : { left: 0, top: 0, right: width, bottom: height },
    transform: transform & TRANSFORM_MASK,
    onlyIfChanged: false,
  };
}
