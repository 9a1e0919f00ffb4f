import { decode } from '#horizon/binary/codec';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CodecResult } from '#horizon/results/codec';
import { OpusPacketHeader, type IHardwareOpusDecoder } from '#horizon/sysmodules/hwopus/sysmodule';
import type { Layout } from './layout';
import { LibopusDecoder } from './libopus';

type Request = Inputs<typeof IHardwareOpusDecoder>['DecodeInterleavedOld'] & { reset?: boolean };
type Decoded = Outputs<typeof IHardwareOpusDecoder>['DecodeInterleaved'];

export class Decoder implements Handler<typeof IHardwareOpusDecoder> {
  // The older forms only lack the reset flag, or the time as well.
  readonly decodeInterleavedOld = this.decodeInterleaved;
  readonly decodeInterleavedWithPerfOld = this.decodeInterleaved;
  readonly decodeInterleavedWithPerfAndResetOld = this.decodeInterleaved;
  readonly decodeInterleavedForMultiStream = this.decodeInterleaved;
  readonly decodeInterleavedForMultiStreamOld = this.decodeInterleaved;
  readonly decodeInterleavedForMultiStreamWithPerfOld = this.decodeInterleaved;
  readonly decodeInterleavedForMultiStreamWithPerfAndResetOld = this.decodeInterleaved;
  readonly setContextForMultiStream = this.setContext;

  private readonly libopus: LibopusDecoder;

  constructor(
    private readonly layout: Layout,
    readonly dispose: () => void,
  ) {
    this.libopus = new LibopusDecoder(layout);
  }

  decodeInterleaved({ input, pcmCapacity, reset = false }: Request): Decoded {
    if (input.length <= OpusPacketHeader.size) throw CodecResult.InputDataTooSmall;
    const { size } = decode(OpusPacketHeader, input);
    const consumedSize = OpusPacketHeader.size + size;
    if (size > this.layout.maxPacketSize || consumedSize > input.length) throw CodecResult.BufferTooSmall;

    const { channelCount } = this.libopus;
    const room = Math.floor(pcmCapacity / (channelCount * Int16Array.BYTES_PER_ELEMENT));
    if (reset) this.libopus.reset();
    const packet = input.subarray(OpusPacketHeader.size, consumedSize);
    const samples = this.libopus.decode(packet, Math.min(room, this.layout.maxSampleCount));
    const pcm = new Uint8Array(samples.buffer, 0, samples.byteLength);
    // The guest's clock stands still while a packet is decoded.
    return { consumedSize, sampleCount: samples.length / channelCount, pcm, timeTakenUs: 0 };
  }

  /** The console does not use the context either. */
  setContext(): void {}
}
