// Guest memory as Vulkan buffers. A command gets a copy of what it reads, so that engines can go on writing memory
// while the device has yet to run it.
import { Span, Watch, type DeviceCopy } from '../memory/block';
import type { Allocation, BufferRange } from '../vulkan/stream';
import type { Host } from './host';

/** A copy that shaders write. */
export class StorageCopy implements DeviceCopy {
  readonly isOpaque = false;
  readonly allocation: Allocation;

  constructor(
    private readonly host: Host,
    readonly span: Span,
  ) {
    this.allocation = host.stream.copyOf(span.read());
  }

  rangeOf({ offset, size }: Span): BufferRange {
    return { buffer: this.allocation.buffer, offset: this.allocation.offset + offset - this.span.offset, size };
  }

  /** Comes after each command that writes it. */
  claim(): void {
    this.span.block.owners.add(this);
  }

  startWriteBack(): () => void {
    return () => {
      const { block, offset, size, bytes } = this.span;
      this.host.recorder.finish();
      bytes.set(this.allocation.bytes.subarray(0, size));
      block.noteWrite(offset, size);
    };
  }
}

export class Buffers {
  private readonly snapshots = new Map<number, { allocation: Allocation; span: Span; watch: Watch }>();

  constructor(private readonly host: Host) {}

  /**
   * A copy of the start of a span, which later commands share until the memory changes.
   * @param reach how much of it this command reads
   */
  snapshot(span: Span, reach = span.size): BufferRange {
    const size = Math.min(reach, span.size);
    const known = this.snapshots.get(span.key);
    known?.span.settle();
    const isCurrent = known !== undefined && !known.watch.takeChange();
    if (isCurrent && known.span.size >= size) return known.allocation;
    // Draws that reach further and further into one buffer would otherwise copy its start each time.
    const copied = span.slice(0, isCurrent ? Math.max(size, known.span.size * 2) : size);
    const allocation = this.host.stream.copyOf(copied.read());
    this.snapshots.set(span.key, { allocation, span: copied, watch: new Watch(copied) });
    return allocation;
  }

  /** The copy that shaders have written already, if one holds the whole span at an offset that can be bound. */
  pending(span: Span): StorageCopy | undefined {
    for (const owner of span.block.owners) {
      const isAligned = (span.offset - owner.span.offset) % this.host.device.facts.bufferAlignment === 0;
      if (owner instanceof StorageCopy && isAligned && owner.span.contains(span)) return owner;
    }
    return undefined;
  }

  writable(span: Span): StorageCopy {
    return this.pending(span) ?? new StorageCopy(this.host, span);
  }

  clear(): void {
    this.snapshots.clear();
  }
}

/** The smallest span around a span and all those that overlap it, however indirectly. */
export function enclosing(span: Span, others: Span[]): Span {
  const other = others.find((candidate) => candidate.overlaps(span) && !span.contains(candidate));
  if (!other) return span;
  const start = Math.min(span.offset, other.offset);
  const end = Math.max(span.offset + span.size, other.offset + other.size);
  return enclosing(new Span(span.block, start, end - start), others);
}
