import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';
import { StreamSignal, type AirPacket } from '#proto/air';
import { MAX_BUFFER_SIZE } from '../stack/socket';
import type { StreamEnd } from '../stack/stream-end';

/** Well under the largest message that a NATS server takes. */
const MAX_SEGMENT_SIZE = 0x10000;

export type Payload = AirPacket['payload'];

/**
 * A socket of another console, as the far end of a guest's connection. NATS delivers a packet at most once and nothing
 * here sends one again, so a stream that has lost one is reset.
 */
export class AirStream implements StreamEnd {
  guest: StreamEnd | undefined;
  private unacknowledged = 0;
  private sent = 0;
  private received = 0;

  constructor(
    private readonly transmit: (payload: Payload, sequence: number) => void,
    private readonly forget: () => void,
  ) {}

  /** Passes on what the other console sent. */
  receive({ payload, sequence }: AirPacket): void {
    if (sequence !== 0 && sequence !== ++this.received) return this.abort(Errno.ECONNRESET);
    if (payload?.$case === 'acknowledged') this.guest?.acknowledge(payload.value);
    if (payload?.$case === 'streamData') {
      // No console sends more than its buffer holds.
      if ((this.unacknowledged += payload.value.length) <= MAX_BUFFER_SIZE) return this.guest?.deliver(payload.value);
      this.abort(Errno.ECONNABORTED);
    }
    if (payload?.$case !== 'signal') return;
    if (payload.value === StreamSignal.ESTABLISH) this.guest?.establish();
    if (payload.value === StreamSignal.FINISH) this.guest?.finish();
    if (payload.value === StreamSignal.RESET) this.break(Errno.ECONNRESET);
  }

  /** Ends the connection on this console alone. */
  break(cause: SocketError): void {
    this.forget();
    this.guest?.reset(cause);
  }

  /** Ends it on both consoles. */
  abort(cause: SocketError): void {
    this.break(cause);
    this.reset();
  }

  open(): void {
    this.send({ $case: 'signal', value: StreamSignal.OPEN });
  }

  establish(): void {
    this.send({ $case: 'signal', value: StreamSignal.ESTABLISH });
  }

  deliver(data: Uint8Array): void {
    for (let offset = 0; offset < data.length; offset += MAX_SEGMENT_SIZE) {
      this.send({ $case: 'streamData', value: data.subarray(offset, offset + MAX_SEGMENT_SIZE) });
    }
  }

  acknowledge(count: number): void {
    this.unacknowledged -= count;
    this.send({ $case: 'acknowledged', value: count });
  }

  finish(): void {
    this.send({ $case: 'signal', value: StreamSignal.FINISH });
  }

  detach(): void {
    this.forget();
  }

  reset(): void {
    this.forget();
    this.send({ $case: 'signal', value: StreamSignal.RESET });
  }

  private send(payload: Payload): void {
    this.transmit(payload, ++this.sent);
  }
}
