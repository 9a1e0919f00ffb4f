import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { RoResult } from '#horizon/results/ro';
import { PAGE_SIZE } from '#horizon/svc/memory';
import type { IRoInterface } from '#horizon/sysmodules/ro/sysmodule';
import type { AddressRange } from '#proto/sysmodule';
import type { System } from '#runtime/system';
import { ProcessModules } from './process-modules';

type In = Inputs<typeof IRoInterface>;
type Out = Outputs<typeof IRoInterface>;

/** Beyond any address space, and still exact as a number. */
const FAR_AWAY = 2n ** 48n;

function pageAddress(address: bigint): number {
  if (address % BigInt(PAGE_SIZE) !== 0n) throw RoResult.InvalidAddress;
  return Number(address < FAR_AWAY ? address : FAR_AWAY);
}

function pageRange(start: bigint, size: bigint, mayBeEmpty = false): AddressRange {
  const address = pageAddress(start);
  if (size % BigInt(PAGE_SIZE) !== 0n || (size === 0n && !mayBeEmpty)) throw RoResult.InvalidSize;
  if (start + size >= 2n ** 64n) throw RoResult.InvalidSize;
  return { address, size: pageAddress(size) };
}

export class RoSession implements Handler<typeof IRoInterface> {
  readonly loadNrrEx = this.loadNrr;
  private modules: ProcessModules | undefined;

  /** `clients` has every session's process, by its id. */
  constructor(
    private readonly system: System,
    private readonly clients: Map<number, ProcessModules>,
  ) {}

  initialize({ processId, process }: In['Initialize']): void {
    const code = this.system.codeOf(process);
    if (code?.processId !== processId) throw RoResult.InvalidProcess;
    if (this.modules || this.clients.has(processId)) throw RoResult.InvalidSession;
    this.modules = new ProcessModules(code, process.keep());
    this.clients.set(processId, this.modules);
  }

  loadNrr({ processId, address, size }: In['LoadNrr']): Promise<void> {
    return this.modulesOf(processId).register(pageRange(address, size));
  }

  unloadNrr({ processId, address }: In['UnloadNrr']): Promise<void> {
    return this.modulesOf(processId).unregister(pageAddress(address));
  }

  async loadNro({ processId, address, size, bssAddress, bssSize }: In['LoadNro']): Promise<Out['LoadNro']> {
    const modules = this.modulesOf(processId);
    return { base: await modules.load(pageRange(address, size), pageRange(bssAddress, bssSize, true)) };
  }

  unloadNro({ processId, base }: In['UnloadNro']): Promise<void> {
    return this.modulesOf(processId).unload(pageAddress(base));
  }

  dispose(): void {
    if (!this.modules) return;
    this.clients.delete(this.modules.processId);
    void this.modules.close();
  }

  private modulesOf(processId: number): ProcessModules {
    if (this.modules?.processId !== processId) throw RoResult.InvalidProcess;
    return this.modules;
  }
}
