// Keeps a save to one user at a time, also among runs that share a folder of saves. The claim is the working copy
// itself: a directory named after its process, which counts for nothing once that process is gone.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { FsResult } from '#horizon/results/fs';
import { errnoOf } from '../volume/host-errors';

const CLAIM_NAME = /^open-(\d+)-/;

/** Of the fields of /proc/PID/stat that follow the process's name. */
const STATE_FIELD = 0;
const START_TIME_FIELD = 19;

/** With its start time, since process ids are used again. Undefined for a process that has ended. */
function claimNameOf(processId: number | string): string | undefined {
  try {
    const stat = readFileSync(`/proc/${processId}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[STATE_FIELD] === 'Z' ? undefined : `open-${processId}-${fields[START_TIME_FIELD]}`;
  } catch (thrown) {
    if (errnoOf(thrown) === undefined) throw thrown;
    return undefined;
  }
}

/** Returns an empty directory in `folder`; deleting it ends the claim. */
export function claim(folder: string): string {
  const ownName = claimNameOf(process.pid) ?? `open-${process.pid}-0`;
  const own = path.join(folder, ownName);
  try {
    mkdirSync(own);
  } catch (thrown) {
    throw errnoOf(thrown) === 'EEXIST' ? FsResult.TargetLocked : thrown;
  }
  // Each claims first and looks afterwards, so two at once cannot both succeed.
  for (const name of readdirSync(folder)) {
    const processId = CLAIM_NAME.exec(name)?.[1];
    if (processId === undefined || name === ownName) continue;
    const isHeld = claimNameOf(processId) === name;
    rmSync(isHeld ? own : path.join(folder, name), { recursive: true, force: true });
    if (isHeld) throw FsResult.TargetLocked;
  }
  return own;
}
