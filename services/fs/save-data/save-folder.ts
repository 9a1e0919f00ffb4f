// One save on the host. save.json names the directory of the last commit, and is only ever replaced by a rename, so
// whenever the process dies the save is wholly as of one commit. A guest works on a copy made of hard links, in which
// the volume copies a file before it is written.
import * as fs from 'node:fs';
import path from 'node:path';
import { FsResult } from '#horizon/results/fs';
import {
  formatSaveRecord,
  parseSaveRecord,
  SAVE_RECORD_FILE,
  type SaveRecord,
} from '#horizon/sysmodules/fs/save-record';
import { errnoOf } from '../volume/host-errors';
import { claim } from './claims';

const COMMIT_PREFIX = 'commit-';

function remove(target: string): void {
  fs.rmSync(target, { recursive: true, force: true });
}

function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (thrown) {
    if (errnoOf(thrown) === undefined) throw thrown;
    fs.copyFileSync(from, to);
  }
}

function linkContents(from: string, to: string): void {
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [`${from}/${entry.name}`, `${to}/${entry.name}`];
    if (entry.isFile()) linkOrCopy(source, target);
    else if (entry.isDirectory()) {
      fs.mkdirSync(target);
      linkContents(source, target);
    }
  }
}

export class SaveFolder {
  readonly recordFile: string;

  constructor(private readonly folder: string) {
    this.recordFile = path.join(folder, SAVE_RECORD_FILE);
  }

  /** Undefined for what is left of a creation or deletion that was cut short. */
  read(): SaveRecord | undefined {
    return fs.existsSync(this.recordFile) ? this.record : undefined;
  }

  create(record: SaveRecord): void {
    fs.mkdirSync(this.folder, { recursive: true });
    this.whileClaimed(() => {
      // Another run may have taken this id since it was chosen.
      if (this.read()) throw FsResult.TargetLocked;
      this.removeCommits();
      fs.mkdirSync(this.commitFolder(record.commit));
      this.write(record);
    });
  }

  delete(): void {
    claim(this.folder);
    fs.rmSync(this.recordFile);
    remove(this.folder);
  }

  update(changes: Partial<SaveRecord>): void {
    this.write({ ...this.record, ...changes });
  }

  whileClaimed(work: () => void): void {
    const claimed = claim(this.folder);
    try {
      work();
    } finally {
      remove(claimed);
    }
  }

  /** Returns a working copy of the last commit. */
  checkOut(): string {
    const workingCopy = claim(this.folder);
    try {
      linkContents(this.commitFolder(this.record.commit), workingCopy);
    } catch (thrown) {
      remove(workingCopy);
      throw thrown;
    }
    return workingCopy;
  }

  commit(workingCopy: string, timeStamp: number): void {
    const commit = this.record.commit + 1;
    const target = this.commitFolder(commit);
    try {
      remove(target);
      fs.mkdirSync(target);
      linkContents(workingCopy, target);
      this.update({ commit, timeStamp });
    } finally {
      this.removeCommits(this.record.commit);
    }
  }

  discard(workingCopy: string): void {
    remove(workingCopy);
  }

  private get record(): SaveRecord {
    return parseSaveRecord(fs.readFileSync(this.recordFile, 'utf8'));
  }

  private write(record: SaveRecord): void {
    const draft = `${this.recordFile}.new`;
    fs.writeFileSync(draft, formatSaveRecord(record));
    fs.renameSync(draft, this.recordFile);
  }

  private commitFolder(commit: number): string {
    return path.join(this.folder, `${COMMIT_PREFIX}${commit}`);
  }

  private removeCommits(except?: number): void {
    for (const name of fs.readdirSync(this.folder)) {
      if (name.startsWith(COMMIT_PREFIX) && name !== `${COMMIT_PREFIX}${except}`) remove(path.join(this.folder, name));
    }
  }
}
