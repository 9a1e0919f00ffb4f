import type { Report } from '../fault';
import type { AddressSpace } from '../memory/address-space';
import type { Host } from '../renderer/host';
import type { Programs } from '../renderer/programs';

/** What a channel offers its engines. */
export interface Context {
  readonly space: AddressSpace;
  readonly programs: Programs;
  readonly report: Report;
  /** The guest's time at this submission. */
  readonly timeNs: number;
  /** Opens the Vulkan device, if this is its first use. */
  readonly host: Host;
  readonly openedHost: Host | undefined;
  incrementSyncpoint(id: number): void;
  /** Stops the channel after the current method, until a condition on memory holds. */
  waitUntil(condition: () => boolean): void;
}

export interface Engine {
  write(method: number, value: number): void;
  /** Many values for one method. False if it has no faster way than `write`. */
  writeAll?(method: number, values: Uint32Array): boolean;
  /** Does what it has been holding back, before anything else can depend on that. */
  flush?(): void;
}
