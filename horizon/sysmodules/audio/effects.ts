// What each type of effect keeps in `EffectIn.specific`. Inputs and outputs index the buffers of the effect's mix.
import { array, converted, f32, s32, u16, u32, u64, u64Number, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { biquadCoefficients, MAX_CHANNELS, MAX_MIX_BUFFERS } from './update';

export const EffectType = { None: 0, BufferMix: 1, Aux: 2, Delay: 3, Reverb: 4, I3dl2Reverb: 5, Biquad: 6 } as const;

export const FIXED_POINT_ONE = 1 << 14;

const fixed = converted(
  s32,
  (stored) => stored / FIXED_POINT_ONE,
  (value) => Math.round(value * FIXED_POINT_ONE),
);

const routes = (count: number) => ({ inputs: array(u8, count), outputs: array(u8, count) });
const channels = { ...routes(MAX_CHANNELS), _maxChannelCount: u16, channelCount: u16 };

export const BufferMixParameters = struct({
  ...routes(MAX_MIX_BUFFERS),
  volumes: array(f32, MAX_MIX_BUFFERS),
  channelCount: u32,
});

export const AuxParameters = struct({
  ...routes(MAX_MIX_BUFFERS),
  channelCount: u32,
  _sampleRate: u32,
  /** In samples of 32 bits. */
  ringLength: u32,
  _maxChannelCount: u32,
  sendAddress: u64Number,
  _sendSamples: u64,
  returnAddress: u64Number,
});

/** An aux ring starts with the client's cursors, then the renderer's, and then has the samples. */
export const AuxCursors = struct({ readOffset: u32, writeOffset: u32 }, { size: 0x40 });

export const DelayParameters = struct({
  ...channels,
  maxDelayMs: u32,
  delayMs: u32,
  _sampleRate: u32,
  inGain: fixed,
  feedbackGain: fixed,
  outGain: fixed,
  dryGain: fixed,
  channelSpread: fixed,
  lowPassAmount: fixed,
});

export const ReverbParameters = struct({
  ...channels,
  _sampleRate: u32,
  earlyMode: u32,
  earlyGain: fixed,
  preDelayMs: fixed,
  lateMode: u32,
  lateGain: fixed,
  decaySeconds: fixed,
  highFrequencyDecayRatio: fixed,
  coloration: fixed,
  reverbGain: fixed,
  outGain: fixed,
  dryGain: fixed,
});

export const I3dl2ReverbParameters = struct(channels);
export const BiquadParameters = struct({ ...routes(MAX_CHANNELS), ...biquadCoefficients, channelCount: u8 });

export type BufferMixParameters = Value<typeof BufferMixParameters>;
export type AuxParameters = Value<typeof AuxParameters>;
export type DelayParameters = Value<typeof DelayParameters>;
export type ReverbParameters = Value<typeof ReverbParameters>;
export type BiquadParameters = Value<typeof BiquadParameters>;
