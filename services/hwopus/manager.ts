import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CodecResult } from '#horizon/results/codec';
import type { IHardwareOpusDecoderManager } from '#horizon/sysmodules/hwopus/sysmodule';
import { Decoder } from './decoder';
import { layoutOf } from './layout';

type In = Inputs<typeof IHardwareOpusDecoderManager>;
type Out = Outputs<typeof IHardwareOpusDecoderManager>;

const MAX_DECODERS = 24;

export class DecoderManager implements Handler<typeof IHardwareOpusDecoderManager> {
  // The forms differ in their parameters alone.
  readonly openHardwareOpusDecoderEx = this.openHardwareOpusDecoder;
  readonly openHardwareOpusDecoderForMultiStream = this.openHardwareOpusDecoder;
  readonly openHardwareOpusDecoderForMultiStreamEx = this.openHardwareOpusDecoder;
  readonly getWorkBufferSizeEx = this.getWorkBufferSize;
  readonly getWorkBufferSizeExEx = this.getWorkBufferSize;
  readonly getWorkBufferSizeForMultiStream = this.getWorkBufferSize;
  readonly getWorkBufferSizeForMultiStreamEx = this.getWorkBufferSize;
  readonly getWorkBufferSizeForMultiStreamExEx = this.getWorkBufferSize;

  private openCount = 0;

  getWorkBufferSize({ parameters }: In['GetWorkBufferSize']): Out['GetWorkBufferSize'] {
    return { size: layoutOf(parameters).workBufferSize };
  }

  openHardwareOpusDecoder(input: In['OpenHardwareOpusDecoder']): Out['OpenHardwareOpusDecoder'] {
    const { workBuffer } = input;
    const layout = layoutOf(input.parameters);
    if (Math.min(input.workBufferSize, workBuffer.size) < layout.workBufferSize) throw CodecResult.BufferTooSmall;
    if (this.openCount === MAX_DECODERS) throw CodecResult.OutOfDecoders;
    const decoder = new Decoder(layout, () => {
      workBuffer.close();
      this.openCount--;
    });
    workBuffer.keep();
    this.openCount++;
    return { decoder };
  }
}
