import { Refusal, Status } from './errors';
import type { Farm } from './farm/farm';
import type { OpenRun } from './open-run';
import type { RunChoice } from './schemas';
import type { Watcher } from './watcher';

/** Where a gateway finds runs: its own console or folder, and a farm if it has one. */
export class Sources {
  constructor(
    readonly own: Watcher,
    readonly farm: Farm | undefined,
  ) {}

  requireFarm(): Farm {
    if (!this.farm) throw new Refusal(Status.Conflict, 'this gateway shows no farm; "atoll farm serve" starts one');
    return this.farm;
  }

  /** Up to date. */
  async watcherOf({ farmRun }: RunChoice): Promise<Watcher> {
    if (farmRun !== undefined) return this.requireFarm().run(farmRun);
    await this.own.refresh();
    return this.own;
  }

  async requireRun({ farmRun }: RunChoice): Promise<OpenRun> {
    if (farmRun !== undefined) return (await this.requireFarm().run(farmRun)).requireRun();
    if (this.farm) throw new Refusal(Status.BadRequest, 'this gateway shows a farm, so name a run with "farmRun"');
    return this.own.requireRun();
  }
}
