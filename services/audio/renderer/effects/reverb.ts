// A reverb of the console's structure and timings: ten early reflections, and a tail from four delay lines that feed
// one another through all-pass filters. It sounds like the console's, and is not the same to the sample.
import { decode, zeroed } from '#horizon/binary/codec';
import { ReverbParameters } from '#horizon/sysmodules/audio/effects';
import { Revision } from '#horizon/sysmodules/audio/update';
import { DelayLine } from './delay-line';
import type { Effect, EffectContext, Route } from './effect';

/** Small room, large room, hall, cathedral, none. Times are in milliseconds after the pre-delay. */
// prettier-ignore
export const EARLY_MODES = [
  { tailMs: 12.5, gain: 0.69, reflectionsMs: [0, 3.5, 2.8, 3.9, 2.7, 13.4, 7.9, 8.4, 9.9, 12] },
  { tailMs: 40, gain: 0.69, reflectionsMs: [0, 11.8, 5.5, 11.2, 10.4, 38.1, 22.2, 29.6, 21.2, 24.8] },
  { tailMs: 50, gain: 0.65, reflectionsMs: [0, 41.5, 20.5, 41.3, 0, 29.5, 33.8, 45.2, 46.8] },
  { tailMs: 50, gain: 0.83, reflectionsMs: [33.1, 43.3, 22.8, 37.9, 14.9, 35.3, 17.9, 34.2, 0, 43.3] },
  { tailMs: 0, gain: 0, reflectionsMs: [] },
];

/** Room, hall, plate, cathedral, longest. */
export const LATE_MODES = [
  { linesMs: [53.95, 79.19, 116.24, 130.62], allPassesMs: [7, 9, 13, 17] },
  { linesMs: [53.95, 79.19, 116.24, 170.62], allPassesMs: [7, 9, 13, 17] },
  { linesMs: [5, 10, 5, 10], allPassesMs: [1, 1, 1, 1] },
  { linesMs: [47.03, 71, 103, 170], allPassesMs: [7, 7, 13, 9] },
  { linesMs: [53.95, 79.19, 116.24, 170.62], allPassesMs: [7, 9, 13, 17] },
];

const MAX_PRE_DELAY_MS = 150;
const LONG_MAX_PRE_DELAY_MS = 350;
const MAX_DIFFUSION = 0.6;
/** The frequency whose decay time `highFrequencyDecayRatio` gives. */
const HIGH_FREQUENCY = 3500;
const MIN_DECAY_RATIO = 0.1;
/** The decay time is the time to fall by 60 dB. */
const DECAYED = 1e-3;

/** One of the tail's four loops. */
class Loop {
  output = 0;
  private damped = 0;
  private gain = 0;
  private damping = 0;
  private diffusion = 0;

  constructor(
    private readonly line: DelayLine,
    private readonly allPass: DelayLine,
  ) {}

  tune({ decaySeconds, highFrequencyDecayRatio, coloration }: ReverbParameters, sampleRate: number): void {
    const seconds = (this.line.length + this.allPass.length) / sampleRate;
    this.gain = decaySeconds > 0 ? DECAYED ** (seconds / decaySeconds) : 0;
    this.diffusion = MAX_DIFFUSION * (1 - Math.max(0, Math.min(1, coloration)));
    // The pole of the low-pass that leaves this much of the power at the high frequency.
    const power = this.gain ** (2 * (1 / Math.max(MIN_DECAY_RATIO, highFrequencyDecayRatio) - 1));
    const middle = (1 - power * Math.cos((2 * Math.PI * HIGH_FREQUENCY) / sampleRate)) / (1 - power);
    this.damping = power < 1 ? middle - Math.sqrt(middle * middle - 1) : 0;
  }

  /** What comes back round. Call it once for each sample, before `feed`. */
  drain(): number {
    const returning = this.line.oldest * this.gain;
    return (this.damped = returning + this.damping * (this.damped - returning));
  }

  feed(sample: number): void {
    const delayed = this.allPass.oldest;
    const stored = sample - this.diffusion * delayed;
    this.allPass.push(stored);
    this.output = delayed + this.diffusion * stored;
    this.line.push(this.output);
  }
}

export class Reverb implements Effect {
  private parameters = zeroed(ReverbParameters);
  private readonly preDelay: DelayLine;
  private loops: Loop[] = [];

  constructor(private readonly context: EffectContext) {
    const maxMs = context.revision >= Revision.LongPreDelay ? LONG_MAX_PRE_DELAY_MS : MAX_PRE_DELAY_MS;
    this.preDelay = new DelayLine(this.samplesIn(maxMs) + 1);
  }

  configure(specific: Uint8Array): void {
    const before = this.parameters;
    this.parameters = decode(ReverbParameters, specific);
    const mode = LATE_MODES[this.parameters.lateMode];
    if (mode && (this.loops.length === 0 || before.lateMode !== this.parameters.lateMode)) {
      const lineOf = (ms = 0): DelayLine => new DelayLine(this.samplesIn(ms));
      this.loops = mode.linesMs.map((ms, index) => new Loop(lineOf(ms), lineOf(mode.allPassesMs[index])));
    }
    for (const loop of this.loops) loop.tune(this.parameters, this.context.timing.sampleRate);
  }

  process(routes: Route[], count: number): void {
    const { earlyMode, earlyGain, lateGain, reverbGain, outGain, dryGain } = this.parameters;
    const early = EARLY_MODES[earlyMode];
    const [first, second, third, fourth] = this.loops;
    if (!early || !first || !second || !third || !fourth) return;
    const tailAge = this.ageOf(early.tailMs);
    // The reflections and the loops are dealt out to the channels in turn.
    const channels = routes.map((route, channel) => ({
      ...route,
      ages: early.reflectionsMs.filter((_, index) => index % routes.length === channel).map((ms) => this.ageOf(ms)),
      loops: this.loops.filter((_, index) => index % routes.length === channel % this.loops.length),
      dry: 0,
    }));
    for (let index = 0; index < count; index++) {
      let sum = 0;
      for (const channel of channels) sum += channel.dry = channel.input[index] ?? 0;
      this.preDelay.push(sum * reverbGain);

      // An orthogonal matrix, so that the loops' own gains alone set the decay.
      const late = this.preDelay.tap(tailAge) * lateGain;
      const [a, b, c, d] = [first.drain(), second.drain(), third.drain(), fourth.drain()];
      first.feed(late + Math.SQRT1_2 * (b + c));
      second.feed(late - Math.SQRT1_2 * (a + d));
      third.feed(late + Math.SQRT1_2 * (a - d));
      fourth.feed(late + Math.SQRT1_2 * (b - c));

      for (const { output, ages, loops, dry } of channels) {
        let wet = 0;
        for (const age of ages) wet += this.preDelay.tap(age) * early.gain * earlyGain;
        for (const loop of loops) wet += loop.output;
        output[index] = dry * dryGain + wet * outGain;
      }
    }
  }

  private samplesIn(ms: number): number {
    return Math.round((ms * this.context.timing.sampleRate) / 1000);
  }

  private ageOf(ms: number): number {
    return Math.max(0, Math.min(this.samplesIn(this.parameters.preDelayMs + ms), this.preDelay.length - 1));
  }
}
