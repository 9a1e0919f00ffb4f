// Making and measuring sound, with nothing of Atoll's.
import { execFileSync } from 'node:child_process';

export const RATE = 48_000;

export function tone(frequency: number, length: number, rate = RATE, amplitude = 10_000) {
  return Int16Array.from({ length }, (_, i) => Math.round(amplitude * Math.sin((2 * Math.PI * frequency * i) / rate)));
}

export function channel(interleaved: ArrayLike<number>, index: number, count = 2) {
  return Array.from({ length: interleaved.length / count }, (_, i) => interleaved[i * count + index]!);
}

export function rms(samples: number[]) {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** The amplitude of one frequency, and the RMS of everything else. Give it whole cycles. */
export function measure(samples: number[], frequency: number) {
  const angle = (i: number) => (2 * Math.PI * frequency * i) / RATE;
  const part = (wave: (x: number) => number) =>
    (2 * samples.reduce((sum, sample, i) => sum + sample * wave(angle(i)), 0)) / samples.length;
  const [sine, cosine] = [part(Math.sin), part(Math.cos)];
  const rest = samples.map((sample, i) => sample - sine * Math.sin(angle(i)) - cosine * Math.cos(angle(i)));
  return { amplitude: Math.hypot(sine, cosine), noise: rms(rest) };
}

export function samplesOf(data: Uint8Array) {
  return new Int16Array(new Uint8Array(data).buffer);
}

export function sox(...args: (string | number)[]) {
  return execFileSync('sox', ['-D', '-V1', ...args.map(String)], { maxBuffer: 1 << 30 });
}

/** A WAV file as SoX reads it: interleaved stereo at 48 kHz. */
export function readWav(file: string) {
  return samplesOf(sox(file, '-t', 's16', '-r', RATE, '-c', 2, '-'));
}

/** The lengths of the runs of one value, in order. */
export function runsOf<T>(samples: ArrayLike<T>) {
  const runs: { value: T; length: number }[] = [];
  for (const value of Array.from(samples)) {
    if (runs.at(-1)?.value === value) runs.at(-1)!.length++;
    else runs.push({ value, length: 1 });
  }
  return runs;
}
