// Turns a run folder back into a request.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { DelimitedReader } from '#mesh/delimited-file';
import { RECORDING_FILE, RECORDING_VERSION } from '#mesh/run-files';
import { RunRequest } from '#proto/console';
import { RecordingEntry, type RecordingHeader } from '#proto/recording';
import { UsageError } from '../errors';
import type { Draft } from '../options/group';
import { openProgram } from '../program/open';
import { EXIT_CODES, type RunResult } from './result';

/** The audio sysmodule really runs in a replay, so a run keeps a copy of what it heard. */
export const MICROPHONE_FILE = 'microphone.wav';

function readHeader(file: string): RecordingHeader | undefined {
  const reader = new DelimitedReader(file);
  try {
    let header: RecordingHeader | undefined;
    // All of it is decoded, so that damage is the user's bad input and not a failure of the kernel.
    for (const { data } of reader.frames()) {
      const { entry } = RecordingEntry.decode(data);
      if (entry?.$case === 'header') header = entry.value;
    }
    return header;
  } catch {
    return undefined;
  } finally {
    reader.close();
  }
}

/** `app` is another build, to run in place of the recorded one. */
export function replayRequest(recordedFolder: string, runFolder: string, app?: string): Draft {
  const file = path.resolve(recordedFolder, RECORDING_FILE);
  if (!existsSync(file))
    throw new UsageError(
      `${recordedFolder} has no ${RECORDING_FILE}: it is not a run folder, or was made with --no-record`,
    );
  if (!statSync(file).isFile()) throw new UsageError(`${file} is not an ordinary file`);
  const { version = 0, request } = readHeader(file) ?? {};
  if (version > RECORDING_VERSION) throw new UsageError(`${file} is from a later version of Atoll`);
  if (!request?.settings || !request.program) throw new UsageError(`${file} is damaged`);

  const { audio } = request.settings;
  if (audio?.microphoneFile) audio.microphoneFile = path.resolve(recordedFolder, MICROPHONE_FILE);
  const settings = { ...request.settings, runFolder: path.resolve(runFolder), storage: undefined };
  const program =
    app === undefined
      ? { ...request.program, imageFile: undefined }
      : { ...openProgram(app).program, arguments: request.program.arguments };
  // Only the fields that describe the run are taken over, since a run folder may come from anybody.
  const { sysmodules, stop, input, faults } = request;
  return { ...RunRequest.create(), settings, program, sysmodules, stop, input, faults, replayFile: file };
}

/** Undefined for a run that was killed before it could write one. */
export function readResult(runFolder: string): RunResult | undefined {
  const file = path.join(runFolder, 'result.json');
  if (!existsSync(file)) return undefined;
  try {
    const result = JSON.parse(statSync(file).isFile() ? readFileSync(file, 'utf8') : '') as RunResult;
    if (Object.hasOwn(EXIT_CODES, result.outcome) && typeof result.digest === 'string') return result;
  } catch {
    // As if it had the wrong fields.
  }
  throw new UsageError(`${file} is damaged`);
}
