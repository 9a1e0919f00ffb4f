import { decode, zeroed } from '#horizon/binary/codec';
import { DelayParameters } from '#horizon/sysmodules/audio/effects';
import { DelayLine } from './delay-line';
import type { Effect, EffectContext, Route } from './effect';

// The console keeps both short of 1, so that the echo always dies away.
const MAX_FEEDBACK = 0.98;
const MAX_LOW_PASS = 0.95;

/** By channel count: whose echoes spread into each channel. Six are in the order L, R, back L, back R, C, LFE. */
// prettier-ignore
const NEIGHBOURS: Record<number, number[][]> = {
  1: [[0]],
  2: [[1], [0]],
  4: [[1, 2], [0, 3], [0, 3], [1, 2]],
  6: [[2, 4], [3, 4], [0, 3], [1, 2], [0, 1], [5]],
};

/** An echo, with a low-pass filter in its feedback. */
export class Delay implements Effect {
  private parameters = zeroed(DelayParameters);
  private lines: DelayLine[] = [];

  constructor(private readonly context: EffectContext) {}

  configure(specific: Uint8Array): void {
    const before = this.parameters;
    const { delayMs, channelCount } = (this.parameters = decode(DelayParameters, specific));
    if (delayMs === before.delayMs && channelCount === before.channelCount) return;
    const length = (delayMs * this.context.timing.sampleRate) / 1000;
    this.lines = Array.from({ length: channelCount }, () => new DelayLine(length));
  }

  process(routes: Route[], count: number): void {
    const { inGain, outGain, dryGain, feedbackGain, channelSpread, lowPassAmount } = this.parameters;
    const feedback = feedbackGain * MAX_FEEDBACK;
    const smoothing = lowPassAmount * MAX_LOW_PASS;
    const channels = this.lines.map((line, channel) => {
      return { line, route: routes[channel], from: NEIGHBOURS[routes.length]?.[channel] ?? [], dry: 0, echo: 0 };
    });
    for (let index = 0; index < count; index++) {
      for (const channel of channels) {
        channel.dry = channel.route?.input[index] ?? 0;
        channel.echo = channel.line.oldest;
      }
      for (const { line, route, from, dry, echo } of channels) {
        let spread = 0;
        for (const neighbour of from) spread += (channels[neighbour]?.echo ?? 0) / from.length;
        const fed = dry * inGain + feedback * (echo + channelSpread * (spread - echo));
        line.push(fed + smoothing * (line.tap(0) - fed));
        if (route) route.output[index] = dry * dryGain + echo * outGain;
      }
    }
  }
}
