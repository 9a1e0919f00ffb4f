import { decode, encode, s32, zeroed } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { ViResult } from '#horizon/results/vi';
import {
  IGraphicBufferProducer,
  PRODUCER_DESCRIPTOR,
  Status,
  type Transaction,
} from '#horizon/sysmodules/vi/buffer-producer';
import { readRequest, writeParcel } from '#horizon/sysmodules/vi/parcel';
import type { IHOSBinderDriver } from '#horizon/sysmodules/vi/sysmodule';
import type { BufferQueue } from './buffer-queue';
import type { Display } from './display';

type In = Inputs<typeof IHOSBinderDriver>;
type Out = Outputs<typeof IHOSBinderDriver>;
type Values = Record<string, unknown>;

const TRANSACTIONS = new Map(
  Object.entries<Transaction>(IGraphicBufferProducer).map(([name, row]) => [
    row.id,
    {
      name,
      method: row.missing ? undefined : name.charAt(0).toLowerCase() + name.slice(1),
      input: struct(row.in ?? {}, { packed: true }),
      output: struct({ ...row.out, status: s32 }, { packed: true }),
    },
  ]),
);

export class BinderDriver implements Handler<typeof IHOSBinderDriver> {
  constructor(private readonly display: Display) {}

  async transactParcel({ binderId, code, parcel }: In['TransactParcel']): Promise<Out['TransactParcel']> {
    return { reply: writeParcel(await this.transact(this.queueOf(binderId), code, parcel)) };
  }

  transactParcelAuto(input: In['TransactParcelAuto']): Promise<Out['TransactParcelAuto']> {
    return this.transactParcel(input);
  }

  /** A queue lives as long as its layer is open, whatever the count. */
  adjustRefcount({ binderId }: In['AdjustRefcount']): void {
    this.queueOf(binderId);
  }

  getNativeHandle({ binderId }: In['GetNativeHandle']): Out['GetNativeHandle'] {
    return { event: this.queueOf(binderId).freeEvent };
  }

  private queueOf(binderId: number): BufferQueue {
    const { queue } = this.display.layer(binderId);
    if (!queue) throw ViResult.NotFound;
    return queue;
  }

  private async transact(queue: BufferQueue, code: number, parcel: Uint8Array): Promise<Uint8Array> {
    const transaction = TRANSACTIONS.get(code);
    if (!transaction?.method) {
      this.display.system.reportUnimplemented(`vi: IGraphicBufferProducer ${transaction?.name ?? code}`);
      return encode(s32, Status.UnknownTransaction);
    }
    const { method, input, output } = transaction;
    try {
      const request = readRequest(parcel);
      if (!request) throw Status.NotEnoughData;
      if (request.descriptor !== PRODUCER_DESCRIPTOR) throw Status.PermissionDenied;
      const methods = queue as unknown as Record<string, (input: Values) => Promise<Values | undefined>>;
      return encode(output, { ...(await methods[method]?.(decode(input, request.data))), status: Status.Ok });
    } catch (thrown) {
      if (typeof thrown !== 'number') throw thrown;
      return encode(output, { ...zeroed(output), status: thrown });
    }
  }
}
