import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { ISaveDataInfoReader, SaveDataFilter } from '#horizon/sysmodules/fs/save-data';
import { sizeOfSave, type Save, type SaveDataStore } from './store';

type In = Inputs<typeof ISaveDataInfoReader>;
type Out = Outputs<typeof ISaveDataInfoReader>;

const PRIMARY_RANK = 0;

export function passesFilter({ attribute }: Save, filter: SaveDataFilter): boolean {
  const wanted = filter.attribute;
  return (
    (!filter.byApplicationId || attribute.applicationId === wanted.applicationId) &&
    (!filter.byType || attribute.type === wanted.type) &&
    (!filter.byUid || attribute.uid === wanted.uid) &&
    (!filter.bySystemId || attribute.systemId === wanted.systemId) &&
    (!filter.byIndex || attribute.index === wanted.index) &&
    (filter.rank !== PRIMARY_RANK || attribute.rank === PRIMARY_RANK)
  );
}

/** It holds a position and no list, so a guest may delete saves while it walks them. */
export class SaveDataInfoReader implements Handler<typeof ISaveDataInfoReader> {
  private lastId = -1n;

  constructor(
    private readonly store: SaveDataStore,
    private readonly isWanted: (save: Save) => boolean,
  ) {}

  read({ infosCapacity }: In['Read']): Out['Read'] {
    const remaining = this.store.list().filter((save) => save.id > this.lastId && this.isWanted(save));
    const infos = remaining
      .slice(0, infosCapacity)
      .map((save) => ({ ...save.attribute, id: save.id, space: save.space, size: sizeOfSave(save) }));
    this.lastId = infos.at(-1)?.id ?? this.lastId;
    return { count: infos.length, infos };
  }
}
