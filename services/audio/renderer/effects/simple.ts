// The effects that need no memory of their own.
import { decode, zeroed } from '#horizon/binary/codec';
import { BiquadParameters, BufferMixParameters } from '#horizon/sysmodules/audio/effects';
import { Biquad } from '../biquad';
import { mixInto } from '../block';
import { passThrough, type Effect, type EffectContext, type Route } from './effect';

/** Adds buffers of a mix to others. */
export class BufferMix implements Effect {
  private volumes: number[] = [];

  configure(specific: Uint8Array): void {
    this.volumes = decode(BufferMixParameters, specific).volumes;
  }

  process(routes: Route[], count: number): void {
    routes.forEach(({ input, output }, index) => mixInto(output, input, count, this.volumes[index] ?? 0));
  }

  /** It only ever adds, so while disabled it leaves its outputs alone. */
  idle(): void {}
}

export class BiquadEffect implements Effect {
  private parameters = zeroed(BiquadParameters);
  private filters: Biquad[] = [];

  configure(specific: Uint8Array): void {
    this.parameters = decode(BiquadParameters, specific);
  }

  process(routes: Route[], count: number): void {
    routes.forEach(({ input, output }, index) => {
      (this.filters[index] ??= new Biquad()).process(this.parameters, input, output, count);
    });
  }

  idle(routes: Route[], count: number): void {
    this.filters = [];
    passThrough(routes, count);
  }
}

export class MissingI3dl2Reverb implements Effect {
  readonly process = passThrough;

  constructor(private readonly context: EffectContext) {}

  configure(): void {
    this.context.reportUnimplemented('audren: the I3DL2 reverb');
  }
}
