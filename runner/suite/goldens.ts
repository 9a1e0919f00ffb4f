// Expectations that compare something a run produced with a golden file.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { WavReader } from '#horizon/formats/wav';
import { SCREENSHOT_FOLDER } from '#mesh/run-files';
import { reasonOf } from '../errors';
import { comparePictures } from './pictures';
import type { Expectations, FrameExpectation } from './schema';

export interface Failure {
  message: string;
  /** Longer text, such as the guest's output. */
  detail?: string;
  /** PNG files. */
  pictures?: { expected?: string; actual?: string; difference?: string };
}

type Comparison = (expected: Buffer, actual: Buffer) => Failure | undefined;

const SAMPLES_AT_ONCE = 1 << 16;

export class Goldens {
  readonly updated: string[] = [];

  /** `written` are the goldens that this whole invocation has written, if it is to write any. */
  constructor(
    private readonly runFolder: string,
    private readonly written: Set<string> | undefined,
  ) {}

  frame(expectation: FrameExpectation, index: number): Failure | undefined {
    const { golden, screenshot, pixels } = expectation;
    const actual = path.join(this.runFolder, screenshot ? `${SCREENSHOT_FOLDER}/${screenshot}.png` : 'frame.png');
    const what = screenshot ? `the screenshot ${screenshot}` : 'the last frame';
    const pictures = { expected: golden, actual };
    const failure = this.compare(what, golden, actual, (...files) => {
      const [wanted, seen] = [PNG.sync.read(files[0]), PNG.sync.read(files[1])];
      const sizes = [seen, wanted].map(({ width, height }) => `${width} by ${height}`);
      if (sizes[0] !== sizes[1]) return { message: `it is ${sizes.join(', not ')}`, pictures };
      const { count, first, picture } = comparePictures(wanted, seen, expectation);
      if (count <= pixels) return undefined;
      const difference = path.join(this.runFolder, `difference-${index + 1}.png`);
      writeFileSync(difference, PNG.sync.write(picture));
      return {
        message: `${count} ${count === 1 ? 'pixel differs' : 'pixels differ'}; ${first}`,
        pictures: { ...pictures, difference },
      };
    });
    return failure && existsSync(actual) ? { pictures: { actual }, ...failure } : failure;
  }

  audio({ golden, tolerance }: NonNullable<Expectations['audio']>): Failure | undefined {
    return this.compare('the sound', golden, path.join(this.runFolder, 'audio.wav'), (...files) => {
      const [wanted, seen] = files.map(
        (file) => new WavReader((data, at) => file.copy(data, 0, Math.min(at, file.length)), file.length),
      ) as [WavReader, WavReader];
      const forms = [seen, wanted].map(
        (wav) => `${wav.length} samples of ${wav.channelCount} channels at ${wav.sampleRate} Hz`,
      );
      if (forms[0] !== forms[1]) return { message: `it is ${forms.join(', not ')}` };
      for (let start = 0; start < seen.length; start += SAMPLES_AT_ONCE) {
        const others = wanted.samples(start, SAMPLES_AT_ONCE);
        const gaps = seen.samples(start, SAMPLES_AT_ONCE).map((sample, at) => Math.abs(sample - (others[at] ?? 0)));
        const at = gaps.findIndex((gap) => gap > tolerance);
        const seconds = (start + Math.floor(at / seen.channelCount)) / seen.sampleRate;
        if (at >= 0)
          return { message: `at ${seconds.toFixed(4)} s it is off by ${gaps[at]?.toPrecision(2)} of full scale` };
      }
      return undefined;
    });
  }

  file(what: string, golden: string, actual: string): Failure | undefined {
    return this.compare(what, golden, actual, (wanted, seen) => {
      const at = seen.findIndex((byte, index) => byte !== wanted[index]);
      return {
        message: `it has ${seen.length} bytes to the golden's ${wanted.length}, and they part at byte ${at < 0 ? seen.length : at}`,
      };
    });
  }

  /** A golden that already matches is left alone, and one that an earlier case has just written is held to. */
  private compare(what: string, golden: string, actual: string, comparison: Comparison): Failure | undefined {
    if (!existsSync(actual)) return { message: `${what} was never made` };
    const failure = this.judge(what, golden, actual, comparison);
    if (!this.written || this.written.has(golden)) return failure;
    this.written.add(golden);
    if (!failure) return undefined;
    try {
      mkdirSync(path.dirname(golden), { recursive: true });
      copyFileSync(actual, golden);
    } catch (error) {
      return { message: `cannot write ${golden}: ${reasonOf(error)}` };
    }
    this.updated.push(golden);
    return undefined;
  }

  private judge(what: string, golden: string, actual: string, comparison: Comparison): Failure | undefined {
    const name = path.relative('.', golden);
    if (!existsSync(golden)) return { message: `${name} does not exist; --update makes it from ${what}` };
    try {
      const [wanted, seen] = [readFileSync(golden), readFileSync(actual)];
      const failure = wanted.equals(seen) ? undefined : comparison(wanted, seen);
      return failure && { ...failure, message: `${what} is not as ${name}: ${failure.message}` };
    } catch (error) {
      return { message: `${name} cannot be read: ${reasonOf(error)}` };
    }
  }
}
