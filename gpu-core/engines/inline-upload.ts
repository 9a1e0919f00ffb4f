// Writes data that follows in the pushbuffer to memory. It is an engine, and also a part of the 3D and compute ones.
import { allocateRows, tilingOf, writeRegion, type Extent, type Region } from '../memory/transfer';
import type { Context, Engine } from './engine';
import { bits, Registers } from './registers';

export const UploadMethod = {
  LineLength: 0x60,
  LineCount: 0x61,
  Address: 0x62,
  Pitch: 0x64,
  /** Block size, width, height, depth, layer, x and y. */
  Shape: 0x65,
  Launch: 0x6c,
  Data: 0x6d,
} as const;

const RELEASES_SEMAPHORE = 2;

export class InlineUpload implements Engine {
  private upload: { region: Region; extent: Extent; rows: Uint8Array; filled: number } | undefined;

  constructor(
    private readonly context: Context,
    private readonly registers = new Registers(),
  ) {}

  write(method: number, value: number): void {
    this.registers.words[method] = value;
    if (method === UploadMethod.Launch) this.launch(value);
    else if (method === UploadMethod.Data) this.writeAll(method, Uint32Array.of(value));
  }

  writeAll(method: number, values: Uint32Array): boolean {
    if (method !== UploadMethod.Data) return false;
    const { upload } = this;
    if (!upload) return true;
    const size = Math.min(values.byteLength, upload.rows.length - upload.filled);
    upload.rows.set(new Uint8Array(values.buffer, values.byteOffset, size), upload.filled);
    upload.filled += size;
    if (upload.filled < upload.rows.length) return true;
    this.upload = undefined;
    writeRegion(this.context.space, upload.region, upload.extent, upload.rows);
    return true;
  }

  private launch(flags: number): void {
    if (bits(flags, 1, 1) || bits(flags, 4, 2) === RELEASES_SEMAPHORE) {
      this.context.report('inline uploads with a reduction or a semaphore');
    }
    const { registers } = this;
    const [address, pitch] = [registers.address(UploadMethod.Address), registers.get(UploadMethod.Pitch)];
    const [blockSize = 0, width = 0, height = 0, depth = 0, z = 0, x = 0, y = 0] = registers.list(
      UploadMethod.Shape,
      7,
    );
    const region = bits(flags, 0, 1)
      ? { address, pitch }
      : { address, tiling: tilingOf(blockSize, width, height, depth), x, y, z };
    const extent = { width: registers.get(UploadMethod.LineLength), height: registers.get(UploadMethod.LineCount) };
    this.upload = { region, extent, rows: allocateRows(extent), filled: 0 };
  }
}
