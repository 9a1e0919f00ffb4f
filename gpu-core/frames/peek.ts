import { PeekedFrame, type PeekRequest } from '#proto/watch';
import type { Screen } from './screen';

/** A NATS message holds 8 MiB, which is enough for 1920 by 1080. */
const MAX_PICTURE_SIZE = 7 << 20;

/** The frame for a watcher. A picture that the watcher has already costs nothing. */
export function peek(screen: Screen, timeNs: number, { knownVersion }: PeekRequest): PeekedFrame {
  const { version } = screen;
  const picture = version === knownVersion ? undefined : screen.picture();
  return picture && picture.rgb.length <= MAX_PICTURE_SIZE ? { ...picture, version, timeNs } : PeekedFrame.create();
}
