// A request holds a whole program, which is too large for NATS, so it reaches a console's host through its run folder.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { RunRequest } from '#proto/console';
import type { Draft } from '../options/group';
import { isWithin } from '../run/request';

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

/** The first of the files and folders that a console would open for this request which is not below `folder`. */
export function pathOutside(folder: string, { settings, program, replayFile }: Draft): string | undefined {
  const { runFolder, storage, audio, program: info } = settings;
  const programFiles = [program?.imageFile?.path, info?.overlayFile, info?.romfs?.path];
  const paths = [runFolder, ...programFiles, storage?.sdCard, storage?.saves, audio?.microphoneFile, replayFile];
  return paths.find((at) => at && !isWithin(folder, at));
}
