// What a handler can do with a handle that it receives. The host of the handler supplies the implementations.

export type HandleKind = 'event' | 'sharedMemory' | 'transferMemory' | 'process' | 'session' | 'none' | 'other';

export interface KernelHandle {
  readonly kind: HandleKind;
}

/** A handle from a client. It is closed when the command ends, unless the handler keeps it. */
export interface ReceivedHandle extends KernelHandle {
  /** Makes the handler responsible for closing it. */
  keep(): this;
  close(): void;
}

export interface MemoryHandle extends ReceivedHandle {
  readonly size: number;
  /** Rejects with a Result if the range is not all there. */
  read(offset: number, size: number): Promise<Uint8Array>;
  /** A write outside the memory is dropped, so check offsets that come from the guest against `size`. */
  write(offset: number, data: Uint8Array): void;
}

export interface PhysicalRange {
  offset: number;
  size: number;
}

/** Memory of a process that is locked for a device until it is closed. */
export interface PinnedMemory extends MemoryHandle {
  /** Where it lies in the file of guest memory, which only the cores map. */
  readonly ranges: PhysicalRange[];
}

export interface ProcessHandle extends ReceivedHandle {
  readonly processId: number;
  /** Rejects with a Result if the range is not memory that a device may use. */
  pin(address: number, size: number): Promise<PinnedMemory>;
}
