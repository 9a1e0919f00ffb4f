export interface TimeStamp {
  created: number;
  modified: number;
}

/**
 * When entries were made and changed, by the guest's clock. The host's own times would differ from run
 * to run, so whatever was there before the run counts as made at its start. Entries go by inode, which a rename keeps.
 */
export class TimeStamps {
  private readonly byInode = new Map<number, TimeStamp>();
  private readonly initial: TimeStamp;

  constructor(
    start: number,
    private readonly now: () => number,
  ) {
    this.initial = { created: start, modified: start };
  }

  of(inode: number | undefined): TimeStamp {
    return (inode === undefined ? undefined : this.byInode.get(inode)) ?? this.initial;
  }

  created(inode: number): void {
    const now = this.now();
    this.byInode.set(inode, { created: now, modified: now });
  }

  modified(inode: number): void {
    this.byInode.set(inode, { created: this.of(inode).created, modified: this.now() });
  }

  deleted(inode: number): void {
    this.byInode.delete(inode);
  }
}
