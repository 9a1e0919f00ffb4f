// A request holds a whole program, which is too large for NATS, so it reaches a console's host through its run folder.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { RunRequest } from '#proto/console';
import type { Draft } from '../options/group';

const REQUEST_FILE = 'request.part';

export function leaveRequest(request: Draft): void {
  writeFileSync(path.join(request.settings.runFolder, REQUEST_FILE), RunRequest.encode(request).finish(), {
    mode: 0o600,
  });
}

export function withdrawRequest(runFolder: string): void {
  rmSync(path.join(runFolder, REQUEST_FILE), { force: true });
}

/** Undefined if the folder holds none that can be read. */
export function takeRequest(runFolder: string): Draft | undefined {
  try {
    const request = RunRequest.decode(readFileSync(path.join(runFolder, REQUEST_FILE)));
    withdrawRequest(runFolder);
    return request.settings && { ...request, settings: { ...request.settings, runFolder } };
  } catch {
    return undefined;
  }
}
