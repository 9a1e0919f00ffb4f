import { closeSync, constants, ftruncateSync, openSync, rmSync } from 'node:fs';
import path from 'node:path';
import { MAX_WAV_DATA_SIZE, WAV_HEADER_SIZE, wavHeader } from '#horizon/formats/wav';
import { writeWholeAt } from '#mesh/whole-file';
import type { System } from '#runtime/system';
import { bytesOf, PCM_SIZE, SAMPLE_RATE, STEREO } from './samples';

const FRAME_SIZE = STEREO * PCM_SIZE;
const MAX_LENGTH = Math.floor(MAX_WAV_DATA_SIZE / FRAME_SIZE);
/** Without truncation: after a crash of this sysmodule, its successor goes on in the same file. */
const OPEN_FLAGS = constants.O_WRONLY | constants.O_CREAT;

/** audio.wav. A sample's place in it is its position, and silence is left as holes in the file. */
export class Recording {
  /** In samples, including those that the file has no room for. */
  length = 0;
  private file: number | undefined;
  private statedLength = 0;

  constructor(private readonly system: Pick<System, 'settings' | 'addToDigest'>) {}

  get isTruncated(): boolean {
    return this.length > MAX_LENGTH;
  }

  write(position: number, pcm: Int16Array): void {
    this.length = position + pcm.length / STEREO;
    const file = (this.file ??= this.open());
    if (pcm.some((sample) => sample !== 0)) {
      this.system.addToDigest(bytesOf(pcm));
      const fitting = pcm.subarray(0, Math.max(0, MAX_LENGTH - position) * STEREO);
      writeWholeAt(file, bytesOf(fitting), WAV_HEADER_SIZE + position * FRAME_SIZE);
    }
    // A run that is killed still leaves a file that plays.
    if (this.length - this.statedLength >= SAMPLE_RATE) this.stateLength(file);
  }

  close(): void {
    if (this.file === undefined) return;
    this.stateLength(this.file);
    closeSync(this.file);
  }

  /** On a full disk it leaves no file, rather than one without a header. */
  private open(): number {
    const name = path.join(this.system.settings.runFolder, 'audio.wav');
    const file = openSync(name, OPEN_FLAGS);
    try {
      this.stateLength(file);
    } catch (error) {
      rmSync(name);
      throw error;
    }
    return file;
  }

  private stateLength(file: number): void {
    const size = Math.min(this.length, MAX_LENGTH) * FRAME_SIZE;
    ftruncateSync(file, WAV_HEADER_SIZE + size);
    writeWholeAt(file, wavHeader(SAMPLE_RATE, STEREO, size), 0);
    this.statedLength = this.length;
  }
}
