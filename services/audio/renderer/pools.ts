import type { ProcessHandle } from '#horizon/ipc/handles';
import { AudioResult } from '#horizon/results/audio';
import { PoolState, type ErrorInfo, type PoolIn } from '#horizon/sysmodules/audio/update';
import { pinRegion, Region } from '../guest-memory';

interface Pool {
  address: number;
  size: number;
  region: Region;
}

/** The memory that a client has lent to its renderer. Everything else in an update must point into it. */
export class Pools {
  /** The bad addresses of the update under way. They do not fail it, but go back to the client in a list. */
  errors: ErrorInfo[] = [];
  private readonly pools = new Map<number, Pool>();

  constructor(private readonly process: ProcessHandle) {}

  /** Returns each pool's new state. A pool stays attached while one of the regions `inUse` lies in it. */
  async update(requests: PoolIn[], inUse: () => (Region | undefined)[]): Promise<number[]> {
    this.errors = [];
    const states = requests.map((): number => PoolState.Unchanged);
    for (const [index, { state, address, size }] of requests.entries()) {
      if (state !== PoolState.RequestAttach && state !== PoolState.RequestDetach) continue;
      const old = this.pools.get(index);
      if (old && inUse().some((region) => region?.memory === old.region.memory)) continue;
      old?.region.memory.close();
      this.pools.delete(index);
      if (state === PoolState.RequestDetach) states[index] = PoolState.Detached;
      else if (await this.attach(index, address, size)) states[index] = PoolState.Attached;
    }
    return states;
  }

  /** Lists an error if no pool holds the whole range. */
  find(address: number, size: number): Region | undefined {
    for (const pool of this.pools.values()) {
      const offset = address - pool.address;
      if (offset >= 0 && offset + size <= pool.size) return new Region(pool.region.memory, offset);
    }
    return this.reject(address);
  }

  reject(address: number): undefined {
    this.errors.push({ result: AudioResult.InvalidAddressInfo.code, address });
    return undefined;
  }

  close(): void {
    for (const { region } of this.pools.values()) region.memory.close();
    this.process.close();
  }

  private async attach(index: number, address: number, size: number): Promise<boolean> {
    const region = (await pinRegion(this.process, address, size)) ?? this.reject(address);
    if (region) this.pools.set(index, { address, size, region });
    return region !== undefined;
  }
}
