// The streams of a decoder, and the sizes that the console derives from them.
import { alignUp } from '#horizon/binary/codec';
import { CodecResult } from '#horizon/results/codec';

export interface DecoderParameters {
  sampleRate: number;
  channelCount: number;
  usesLargeFrames?: boolean;
  /** These three are absent for a mono or stereo decoder. */
  streamCount?: number;
  stereoStreamCount?: number;
  channelMapping?: Uint8Array;
}

export interface Layout {
  sampleRate: number;
  streamCount: number;
  stereoStreamCount: number;
  /** One entry for each channel. */
  channelMapping: Uint8Array;
  maxPacketSize: number;
  /** In each channel. */
  maxSampleCount: number;
  workBufferSize: number;
}

const SAMPLE_RATES = [8000, 12000, 16000, 24000, 48000];
const MAX_CHANNELS = 255;
const FRAME_MS = 40;
const LARGE_FRAME_MS = 120;
const PACKET_SIZE_PER_STREAM = 1500;
const BUFFER_ALIGNMENT = 64;

// The state of the console's own build of libopus.
const MONO_STATE_SIZE = 0x4564;
const STEREO_STATE_SIZE = 0x6774;
const MONO_SCRATCH_SIZE = 0x5000;
const STEREO_SCRATCH_SIZE = 0x5800;
const MULTISTREAM_SCRATCH_SIZE = 0xb920;

export function layoutOf(parameters: DecoderParameters): Layout {
  const { sampleRate, channelCount, streamCount = 1, stereoStreamCount = channelCount - 1 } = parameters;
  const isMultiStream = parameters.channelMapping !== undefined;
  if (channelCount < 1 || channelCount > (isMultiStream ? MAX_CHANNELS : 2)) throw CodecResult.InvalidChannelCount;
  if (!SAMPLE_RATES.includes(sampleRate)) throw CodecResult.InvalidSampleRate;
  const monoStreamCount = streamCount - stereoStreamCount;
  if (streamCount < 1 || stereoStreamCount < 0 || monoStreamCount < 0 || streamCount + stereoStreamCount > channelCount)
    throw CodecResult.InvalidStreamCount;

  const maxPacketSize = alignUp(streamCount * PACKET_SIZE_PER_STREAM, BUFFER_ALIGNMENT);
  const maxSampleCount = (sampleRate / 1000) * (parameters.usesLargeFrames ? LARGE_FRAME_MS : FRAME_MS);
  const singleScratchSize = channelCount === 1 ? MONO_SCRATCH_SIZE : STEREO_SCRATCH_SIZE;
  const workBufferSize =
    monoStreamCount * MONO_STATE_SIZE +
    stereoStreamCount * STEREO_STATE_SIZE +
    (isMultiStream ? MULTISTREAM_SCRATCH_SIZE : singleScratchSize) +
    maxPacketSize +
    alignUp(channelCount * maxSampleCount, BUFFER_ALIGNMENT);
  const channelMapping = (parameters.channelMapping ?? Uint8Array.of(0, 1)).slice(0, channelCount);
  return { sampleRate, streamCount, stereoStreamCount, channelMapping, maxPacketSize, maxSampleCount, workBufferSize };
}
