// One GPU address space: which ranges are reserved, and what is mapped where. gpu-core is told of every mapping.
import { alignUp } from '#horizon/binary/codec';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { GpuLink } from '#runtime/gpu-link';
import type { MemoryObject } from './memory-objects';

const MAX_RANGES = 16384;
const MAX_QUEUED_COMMANDS = 256;

export interface Range {
  address: number;
  size: number;
}

export interface Reservation extends Range {
  /** Made for one mapping and freed with it, or else by AllocSpace. */
  kind: 'mapping' | 'space' | 'sparse';
}

export interface Mapping extends Range {
  /** Sparse pages have none. */
  object?: MemoryObject | undefined;
  offset: number;
}

const endOf = ({ address, size }: Range): number => address + size;
const overlap = (a: Range, b: Range): boolean => a.address < endOf(b) && b.address < endOf(a);

export class AddressSpace {
  /** In order of address. */
  private readonly reservations: Reservation[] = [];
  private readonly mappings = new Map<number, Mapping>();

  constructor(
    readonly id: number,
    private readonly gpu: GpuLink,
  ) {}

  /** The lowest free address in a region. */
  findFree(region: Range, size: number, alignment: number): number {
    let address = alignUp(region.address, alignment);
    for (const taken of this.reservations) {
      if (overlap(taken, { address, size })) address = alignUp(endOf(taken), alignment);
    }
    if (address + size > endOf(region)) throw NvError.InsufficientMemory;
    return address;
  }

  reserve(reservation: Reservation): void {
    this.checkRoom();
    if (this.reservations.some((taken) => overlap(taken, reservation))) throw NvError.AlreadyAllocated;
    const next = this.reservations.findIndex(({ address }) => address > reservation.address);
    this.reservations.splice(next < 0 ? this.reservations.length : next, 0, reservation);
    if (reservation.kind === 'sparse') this.add({ ...reservation, offset: 0 });
  }

  reservationAround(range: Range): Reservation | undefined {
    return this.reservations.find((taken) => taken.address <= range.address && endOf(range) <= endOf(taken));
  }

  free(reservation: Reservation): void {
    this.clear(reservation);
    this.reservations.splice(this.reservations.indexOf(reservation), 1);
  }

  mappingAt(address: number): Mapping | undefined {
    return this.mappings.get(address);
  }

  /** Replaces whatever is there. */
  map(mapping: Mapping): void {
    this.checkRoom();
    this.clear(mapping);
    this.add(mapping);
  }

  unmap(mapping: Mapping): void {
    const reservation = this.reservationAround(mapping);
    if (reservation?.kind === 'mapping') return this.free(reservation);
    this.remove(mapping);
    if (reservation?.kind === 'sparse') this.add({ address: mapping.address, size: mapping.size, offset: 0 });
  }

  unmapAll(): void {
    for (const mapping of this.mappings.values()) this.remove(mapping);
  }

  private checkRoom(): void {
    if (this.reservations.length + this.mappings.size >= MAX_RANGES) throw NvError.InsufficientMemory;
  }

  /** Unmaps a range, and keeps the parts of mappings that stick out of it. */
  private clear(range: Range): void {
    for (const old of [...this.mappings.values()].filter((mapping) => overlap(mapping, range))) {
      old.object?.retain();
      this.remove(old);
      const [before, after] = [range.address - old.address, endOf(old) - endOf(range)];
      if (before > 0) this.add({ ...old, size: before });
      if (after > 0) this.add({ ...old, address: endOf(range), size: after, offset: old.offset + old.size - after });
      old.object?.release();
    }
  }

  private add(mapping: Mapping): void {
    mapping.object?.retain();
    this.mappings.set(mapping.address, mapping);
    this.tell('map', mapping);
  }

  private remove(mapping: Mapping): void {
    this.mappings.delete(mapping.address);
    this.tell('unmap', mapping);
    mapping.object?.release();
  }

  private tell($case: 'map' | 'unmap', { address, size, object, offset }: Mapping): void {
    this.gpu.queue({ $case, value: { space: this.id, address, size, memory: object?.id ?? 0, offset } });
    if (this.gpu.queuedCount >= MAX_QUEUED_COMMANDS) void this.gpu.send();
  }
}
