// Keeps guest memory and the Vulkan device's copies of it in step.
//
// The guest stands still while gpu-core works, so its writes can only fall between submissions: each one starts by
// counting all memory as written. Within a submission, every access goes through a Span. A copy on the device that is
// newer than memory owns its span, and is written back before anything else touches that.

const WRITE_LOG_LENGTH = 256;

export interface DeviceCopy {
  readonly span: Span;
  /** If so, it is written back only for the GPU's other uses, and not for the guest. */
  readonly isOpaque: boolean;
  /** Asks the device for the data. The returned function waits for it, and puts it into memory. */
  startWriteBack(): () => void;
}

/** An nvmap object. However scattered its pages are, it is one run of bytes here. */
export class MemoryBlock {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly words: Uint32Array;
  readonly owners = new Set<DeviceCopy>();
  writeCount = 0;
  /** The start and end of the latest writes. */
  private log: Float64Array | undefined;

  constructor(
    readonly id: number,
    buffer: ArrayBuffer,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
  }

  noteWrite(offset: number, size: number): void {
    const at = (this.writeCount++ % WRITE_LOG_LENGTH) * 2;
    this.log ??= new Float64Array(WRITE_LOG_LENGTH * 2);
    this.log[at] = offset;
    this.log[at + 1] = offset + size;
  }

  mayHaveChanged({ offset, size }: Span, sinceCount: number): boolean {
    if (this.writeCount - sinceCount > WRITE_LOG_LENGTH) return true;
    for (let count = sinceCount; count < this.writeCount; count++) {
      const at = (count % WRITE_LOG_LENGTH) * 2;
      if ((this.log?.[at] ?? 0) < offset + size && offset < (this.log?.[at + 1] ?? 0)) return true;
    }
    return false;
  }
}

export function writeBack(copies: DeviceCopy[]): void {
  for (const copy of copies) copy.span.block.owners.delete(copy);
  for (const finish of copies.map((copy) => copy.startWriteBack())) finish();
}

export class Span {
  constructor(
    readonly block: MemoryBlock,
    readonly offset: number,
    readonly size: number,
  ) {}

  /** Tells apart the places where spans start. */
  get key(): number {
    return this.block.id * 2 ** 32 + this.offset;
  }

  /** The bytes as they are, though a copy on the device may be newer. */
  get bytes(): Uint8Array {
    return this.block.bytes.subarray(this.offset, this.offset + this.size);
  }

  /** As much of that part as there is. */
  slice(offset: number, size: number): Span {
    const start = Math.min(offset, this.size);
    return new Span(this.block, this.offset + start, Math.min(size, this.size - start));
  }

  overlaps({ block, offset, size }: Span): boolean {
    return block === this.block && offset < this.offset + this.size && this.offset < offset + size;
  }

  contains({ block, offset, size }: Span): boolean {
    return block === this.block && this.offset <= offset && offset + size <= this.offset + this.size;
  }

  /** Brings memory up to date. */
  settle(except?: DeviceCopy): void {
    if (this.block.owners.size === 0) return;
    let newer: DeviceCopy[] | undefined;
    for (const owner of this.block.owners)
      if (owner !== except && owner.span.overlaps(this)) (newer ??= []).push(owner);
    if (newer) writeBack(newer);
  }

  read(): Uint8Array {
    this.settle();
    return this.bytes;
  }

  readWords(): Uint32Array {
    this.settle();
    return this.block.words.subarray(this.offset >>> 2, (this.offset >>> 2) + (this.size >>> 2));
  }

  /** The bytes, for the caller to change. */
  write(): Uint8Array {
    this.settle();
    this.block.noteWrite(this.offset, this.size);
    return this.bytes;
  }

  writeWords(words: Uint32Array): void {
    this.settle();
    this.block.noteWrite(this.offset, this.size);
    this.block.words.set(words, this.offset >>> 2);
  }
}

export class Watch {
  private seenCount: number;

  constructor(private readonly span: Span) {
    this.seenCount = span.block.writeCount;
  }

  /** Whether anything may have been written to the span since the last call. */
  takeChange(): boolean {
    const { block } = this.span;
    const hasChanged = this.seenCount !== block.writeCount && block.mayHaveChanged(this.span, this.seenCount);
    this.seenCount = block.writeCount;
    return hasChanged;
  }
}
