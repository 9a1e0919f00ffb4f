import type { NfcApplicationArea, NfcTag } from '#proto/input';
import type { System } from '#runtime/system';

export interface Tag extends NfcTag {
  writeCount: number;
  lastWrittenMs: number;
}

function hex(data: Uint8Array): string {
  return Buffer.from(data).toString('hex');
}

/** What lies on the reader. A tag keeps what was written to it for the rest of the run; its file is left alone. */
export class Field {
  tag: Tag | undefined;
  readonly watchers = new Set<() => void>();
  private readonly written = new Map<string, Tag>();

  constructor(private readonly system: System) {
    system.onUserAction(({ action }) => {
      if (action?.$case === 'placeTag' || action?.$case === 'removeTag') this.hold(undefined);
      if (action?.$case !== 'placeTag') return;
      const fresh = { ...action.value, writeCount: 0, lastWrittenMs: system.settings.dateMs };
      this.hold(this.written.get(hex(fresh.uid)) ?? fresh);
    });
  }

  write(tag: Tag, area: NfcApplicationArea | undefined): void {
    tag.applicationArea = area;
    tag.writeCount++;
    tag.lastWrittenMs = this.system.dateMs;
    this.written.set(hex(tag.uid), tag);
    // In the format of a tag file.
    const files = [...this.written.values()].map(({ uid, model, nickname, applicationArea }) => ({
      version: 1,
      uid: hex(uid),
      model: hex(model),
      nickname,
      applicationArea: applicationArea && {
        accessId: applicationArea.accessId.toString(16).padStart(8, '0'),
        data: hex(applicationArea.data),
      },
    }));
    this.system.report('writtenTags', files);
  }

  private hold(tag: Tag | undefined): void {
    this.tag = tag;
    for (const watcher of this.watchers) watcher();
  }
}
