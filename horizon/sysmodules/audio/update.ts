// The records of a renderer update, in revisions 1 to 6. The input is a header, then these sections: behaviour, memory
// pools, voice channels, voices, effects, mixes, sinks, performance. The output is a header, then: memory pools,
// voices, effects, sinks, performance, errors and, from revision 5, the frame count.
import {
  array,
  bool,
  byteArray,
  f32,
  padding,
  s16,
  s32,
  u16,
  u32,
  u64Number,
  u8,
  type Value,
} from '../../binary/codec';
import { struct } from '../../binary/struct';

/** "REV0"; the last character counts up. */
const REVISION_MAGIC = 0x30564552;
const REVISION_STEP = 1 << 24;

/** A fraction for a word that is no revision. */
export function revisionNumber(word: number): number {
  return (word - REVISION_MAGIC) / REVISION_STEP;
}

export const Revision = { First: 1, AdpcmLoopContext: 2, LongPreDelay: 3, UsbOutput: 4, Flush: 5, Last: 6 } as const;

export const MAX_CHANNELS = 6;
export const MAX_MIX_BUFFERS = 24;
export const MAX_ERRORS = 10;
export const WAVE_BUFFER_COUNT = 4;
export const FINAL_MIX_ID = 0;
export const UNUSED_MIX_ID = 0x7fffffff;

export const UpdateHeader = struct({
  revision: u32,
  behaviour: u32,
  pools: u32,
  voices: u32,
  channels: u32,
  effects: u32,
  mixes: u32,
  sinks: u32,
  performance: u32,
  _reserved: u32,
  frameCount: u32,
  _padding: padding(16),
  total: u32,
});

export const BehaviourIn = struct({ revision: u32, _reserved: u32, forcesMapping: bool }, { size: 0x10 });
export const ErrorInfo = struct({ result: u32, address: u64Number });
export const BehaviourOut = struct({ errors: array(ErrorInfo, MAX_ERRORS), errorCount: u32 }, { size: 0xb0 });
export const FrameCountOut = struct({ frameCount: u64Number }, { size: 0x10 });
export const Performance = padding(0x10);

export const PoolState = { Unchanged: 0, RequestDetach: 2, Detached: 3, RequestAttach: 4, Attached: 5 } as const;
export const PoolIn = struct({ address: u64Number, size: u64Number, state: u32 }, { size: 0x20 });
export const PoolOut = struct({ state: u32 }, { size: 0x10 });

/** How loud one channel of a voice is in each buffer of its mix. */
export const ChannelIn = struct({ _id: u32, volumes: array(f32, MAX_MIX_BUFFERS), isUsed: bool }, { size: 0x70 });

/** In 14-bit fixed point. The renderer adds the feedback terms, so they are the negatives of a textbook's. */
export const biquadCoefficients = { numerator: array(s16, 3), denominator: array(s16, 2) };

export const WaveBufferIn = struct(
  {
    address: u64Number,
    size: u64Number,
    start: s32,
    end: s32,
    isLooping: bool,
    isEndOfStream: bool,
    wasSent: bool,
    contextAddress: u64Number,
    contextSize: u64Number,
  },
  { size: 0x38 },
);

export const AdpcmCoefficients = array(s16, 16);
export const AdpcmContext = struct({ _header: u16, previous: s16, beforePrevious: s16 });

export const PlayState = { Started: 0, Stopped: 1, Paused: 2 } as const;
export const VoiceFlag = { ResetsCountOnLoop: 1, SkipsResampling: 2 } as const;

export const VoiceIn = struct(
  {
    id: u32,
    _nodeId: u32,
    isNew: bool,
    isUsed: bool,
    playState: u8,
    sampleFormat: u8,
    sampleRate: u32,
    _priority: u32,
    _sortingOrder: u32,
    channelCount: u32,
    pitch: f32,
    volume: f32,
    biquads: array(struct({ isEnabled: bool, ...biquadCoefficients }), 2),
    _waveBufferCount: u32,
    _waveBufferHead: u32,
    coefficientsAddress: u64Number,
    coefficientsSize: u64Number,
    mixId: u32,
    _splitterId: u32,
    waveBuffers: array(WaveBufferIn, WAVE_BUFFER_COUNT),
    channelIds: array(u32, MAX_CHANNELS),
    _resetsDropFlag: bool,
    flushCount: u8,
    _reserved: padding(2),
    flags: u16,
  },
  { size: 0x170 },
);
export const VoiceOut = struct({ playedSampleCount: u64Number, consumedBufferCount: u32 }, { size: 0x10 });

export const EffectIn = struct({
  type: u8,
  isNew: bool,
  isEnabled: bool,
  mixId: u32,
  workBufferAddress: u64Number,
  workBufferSize: u64Number,
  order: u32,
  _reserved: u32,
  specific: byteArray(0xa0),
});
export const EffectState = { Enabled: 3, Disabled: 4 } as const;
export const EffectOut = struct({ state: u8 }, { size: 0x10 });

export const MixIn = struct(
  {
    volume: f32,
    _sampleRate: u32,
    bufferCount: u32,
    isUsed: bool,
    _mixId: u32,
    _reserved: padding(16),
    /** By source buffer, then by destination buffer. */
    volumes: array(array(f32, MAX_MIX_BUFFERS), MAX_MIX_BUFFERS),
    destinationMixId: u32,
  },
  { size: 0x930 },
);

export const SinkType = { Device: 1, CircularBuffer: 2 } as const;
export const SinkIn = struct({ type: u8, isUsed: bool, _reserved: padding(30), specific: byteArray(0x120) });
export const SinkOut = struct({ lastWrittenOffset: u32 }, { size: 0x20 });

export const DeviceSinkIn = struct({
  _name: padding(0x100),
  inputCount: u32,
  inputs: array(u8, MAX_CHANNELS),
  _reserved: padding(1),
  hasDownmix: bool,
  /** Front, centre, low frequency, back. */
  downmix: array(f32, 4),
});

export const CircularSinkIn = struct({
  address: u64Number,
  size: u32,
  inputCount: u32,
  _sampleCount: u32,
  _lastReadOffset: u32,
  _sampleFormat: u32,
  inputs: array(u8, MAX_CHANNELS),
});

export type ErrorInfo = Value<typeof ErrorInfo>;
export type PoolIn = Value<typeof PoolIn>;
export type ChannelIn = Value<typeof ChannelIn>;
export type WaveBufferIn = Value<typeof WaveBufferIn>;
export type VoiceIn = Value<typeof VoiceIn>;
export type EffectIn = Value<typeof EffectIn>;
export type MixIn = Value<typeof MixIn>;
export type SinkIn = Value<typeof SinkIn>;
export type UpdateHeader = Value<typeof UpdateHeader>;
