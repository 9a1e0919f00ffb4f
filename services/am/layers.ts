// The layers that am has vi make for programs.
import type { Client } from '#horizon/ipc/interface';
import { codeOf } from '#horizon/result';
import { DEFAULT_DISPLAY_ID, IManagerRootService, type IManagerDisplayService } from '#horizon/sysmodules/vi/sysmodule';
import type { System } from '#runtime/system';

const COMPOSITOR_POLICY = 1;

export class Layers {
  private connection: Promise<Client<typeof IManagerDisplayService>> | undefined;

  constructor(private readonly system: System) {}

  private get manager(): Promise<Client<typeof IManagerDisplayService>> {
    return (this.connection ??= this.connect());
  }

  async create(appletResourceUserId: number): Promise<number> {
    const request = { flags: 0, displayId: DEFAULT_DISPLAY_ID, appletResourceUserId: BigInt(appletResourceUserId) };
    return (await (await this.manager).call('CreateManagedLayer', request)).layerId;
  }

  /** The program may have destroyed it already, so a refusal is no fault. */
  destroy(layerId: number): void {
    this.manager.then((manager) => manager.call('DestroyManagedLayer', { layerId })).catch(codeOf);
  }

  private async connect(): Promise<Client<typeof IManagerDisplayService>> {
    const root = await this.system.connect('vi:m', IManagerRootService);
    const { service } = await root.call('GetDisplayService', { policy: COMPOSITOR_POLICY });
    return (await service.call('GetManagerDisplayService', {})).service;
  }
}
