import type { AddressRange, CodeMapping, ModuleLayout } from '#proto/sysmodule';
import type { LinkHandle } from './handles';
import type { Turns } from './turns';

/** Heap memory that has been moved to where code may be. */
export interface Mapping extends AddressRange {
  sources: AddressRange[];
}

/** What a loader can do to a process that it has the handle of. Each call rejects with the kernel's result. */
export class ProcessCode {
  constructor(
    private readonly turns: Turns,
    private readonly process: LinkHandle,
  ) {}

  get processId(): number {
    return this.process.processId;
  }

  read(address: number, size: number): Promise<Uint8Array> {
    return this.process.read(address, size);
  }

  /** Maps the sources one after another, readable, at some free address. */
  async map(sources: AddressRange[]): Promise<Mapping> {
    const { address } = await this.turns.ask({ $case: 'mapCode', value: this.describe(0, sources) });
    return { address, size: sources.reduce((total, { size }) => total + size, 0), sources };
  }

  /** Gives the segments their permissions, and makes the module known to crash reports. */
  async install({ address, sources }: Mapping, layout: ModuleLayout): Promise<void> {
    await this.turns.ask({ $case: 'installCode', value: { ...this.describe(address, sources), layout } });
  }

  async unmap({ address, sources }: Mapping): Promise<void> {
    await this.turns.ask({ $case: 'unmapCode', value: this.describe(address, sources) });
  }

  private describe(address: number, sources: AddressRange[]): CodeMapping {
    return { process: this.process.wire.id, address, sources, layout: undefined };
  }
}
