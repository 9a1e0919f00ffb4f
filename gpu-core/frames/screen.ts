// The frames of a run. Presenting one costs a hash, and a copy if it is new; pixels are decoded only on request.
import { createHash } from 'node:crypto';
import type { Present } from '#proto/gpu';
import type { ConsoleScreen } from '#proto/text_console';
import { ConsoleReader } from '../console/reader';
import { hash } from '../memory/addon';
import { bufferSize, toPicture, type Picture } from './picture';

export class Screen {
  readonly console = new ConsoleReader();
  private readonly frames = createHash('sha256');
  private current: { frame: Present; bytes: Uint8Array; hash: number } | undefined;

  /**
   * False if that made no frame.
   * @param memory the nvmap object that the frame names
   */
  present(frame: Present, memory: Uint8Array): boolean {
    const size = bufferSize(frame);
    if (frame.offset + size > memory.length) return false;
    const source = memory.subarray(frame.offset, frame.offset + size);
    const contentHash = hash(source);
    const isSame = contentHash === this.current?.hash;
    if (isSame && frame.onlyIfChanged) return false;

    const bytes = this.current?.bytes.length === size ? this.current.bytes : new Uint8Array(size);
    if (!isSame) bytes.set(source);
    this.current = { frame, bytes, hash: contentHash };
    const { crop, colorFormat, pitch, transform } = frame;
    this.frames.update(JSON.stringify([contentHash, colorFormat, pitch, transform, crop]));
    return true;
  }

  /** Changes when the picture does; empty before the first frame. */
  get version(): string {
    return this.current ? `${this.current.hash} ${this.current.frame.transform}` : '';
  }

  /** The last frame, as it was when it was presented. */
  picture(): Picture | undefined {
    return this.current && toPicture(this.current.frame, this.current.bytes);
  }

  /** Of the last frame, if it is a text console's and has not been read yet. */
  text(): ConsoleScreen | undefined {
    return this.current && this.console.read(this.current);
  }

  /** Of all frames so far; empty if there was none. */
  digest(): Uint8Array {
    return this.current ? this.frames.copy().digest() : new Uint8Array();
  }
}
