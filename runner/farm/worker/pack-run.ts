// Sends a run folder back, without what the farm has already: the fixtures, and the program inside the recording.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { RECORDING_FILE } from '#mesh/run-files';
import type { Content } from '#proto/farm';
import type { Draft } from '../../options/group';
import { KIB, MIB } from '../sizes';
import { gather, readPart, type Packer, type Source } from '../store/pack';
import { hashOf, PIECE_SIZE } from '../store/pieces';
import type { UnpackedRun } from './unpack-job';

/** A smaller image is cheaper to send with the rest than to look up. */
const LEAST_SHARED_IMAGE = 64 * KIB;
const LANDMARK_SIZE = 4 * KIB;
/** How far a recording's next image can be from the last. */
const SEARCHED = MIB / 2;

function isSameFile({ file = '', size }: Source, other: string): boolean {
  const stats = statSync(other, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size !== size) return false;
  for (let at = 0; at < size; at += PIECE_SIZE) {
    const length = Math.min(PIECE_SIZE, size - at);
    if (!readPart(file, at, length).equals(readPart(other, at, length))) return false;
  }
  return true;
}

/** A cut in the wrong place only costs room, so finding the start of each image is enough. */
function cutsAroundImages(file: string, { program, sysmodules }: Draft): number[] {
  const cuts: number[] = [];
  for (const { image } of [program, ...sysmodules].flatMap((one) => one?.modules ?? [])) {
    if (image.length < LEAST_SHARED_IMAGE) continue;
    const from = cuts.at(-1) ?? 0;
    const found = readPart(file, from, SEARCHED).indexOf(image.subarray(0, LANDMARK_SIZE));
    if (found >= 0) cuts.push(from + found, from + found + image.length);
  }
  return cuts;
}

export async function packRun(
  packer: Packer,
  { runFolder, fixtures }: UnpackedRun,
  request: Draft | undefined,
): Promise<{ folder: Content; frameHash: string }> {
  const sources = gather(new Map(), '', runFolder, 'skip');
  for (const [place, source] of fixtures ? sources : []) {
    // Where the fixtures had a file and the guest made a folder, there is nothing below to compare with.
    try {
      source.isUnchanged = source.file !== undefined && isSameFile(source, path.join(fixtures ?? '', place));
    } catch {
      source.isUnchanged = false;
    }
  }
  const [recording, frame] = [sources.get(RECORDING_FILE), sources.get('frame.png')?.file];
  if (recording?.file && request) recording.cuts = cutsAroundImages(recording.file, request);
  return {
    folder: await packer.folder('the run folder', sources),
    frameHash: frame ? hashOf(readFileSync(frame)) : '',
  };
}
