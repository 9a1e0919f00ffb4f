// A way round the stream, for a link whose ends share a host and whose every request gets one answer.
//
// A message on a gRPC stream costs several system calls and a turn of each event loop. So once it has answered, the
// answerer listens at a doorbell in shared memory for a moment, and a request that comes by then goes that way. All
// else takes the stream, which also remains the sign of life. Nothing but time depends on which way a message went.
import { randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import type { ShortcutOffer } from '#proto/registry';
import { noteTraffic } from './bulk-garbage';
import type { Link } from './link';
import { encoderOf, type MessageType } from './message-type';
import { Doorbell, DOORBELL_SIZE, mapSharedFile, SharedFile } from './shared-file';

const State = { Offered: 0, Listening: 1, Asked: 2, Away: 3 } as const;
const HEADER_SIZE = 64;
const FILE_SIZE = 2 << 20;
/** The size that stands for an answer which comes on the stream. */
const ON_STREAM = -1;
/** How long either side leaves its event loop unattended. */
const PATIENCE_MS = 10;

/** The room for one message. */
class Slot {
  readonly doorbell: Doorbell;
  private readonly size: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(buffer: ArrayBuffer) {
    this.doorbell = new Doorbell(buffer);
    this.size = new Int32Array(buffer, DOORBELL_SIZE, 1);
    this.bytes = new Uint8Array(buffer, HEADER_SIZE);
  }

  /** Returns whether there is a message, and it fits. */
  put(data: Uint8Array | undefined): boolean {
    const fits = data !== undefined && data.length <= this.bytes.length;
    if (fits) this.bytes.set(data);
    this.size[0] = fits ? data.length : ON_STREAM;
    noteTraffic(data?.length ?? 0);
    return fits;
  }

  take<T>(type: MessageType<T>): T | undefined {
    const size = this.size[0] ?? ON_STREAM;
    if (size === ON_STREAM) return undefined;
    noteTraffic(size);
    // What is decoded refers to these bytes. Small Buffers come from a pool; their slice() would not copy.
    const copy = Buffer.from(this.bytes.subarray(0, size));
    return type.decode(new Uint8Array(copy.buffer, copy.byteOffset, size));
  }
}

export interface Ends<Outgoing, Incoming> {
  link: Link<Outgoing, Incoming>;
  outgoing: MessageType<Outgoing>;
  incoming: MessageType<Incoming>;
  /** Gets what comes by the shortcut. */
  hear(message: Incoming): void;
}

export class Asker<Request, Answer> {
  private readonly encode;
  private retry: NodeJS.Immediate | undefined;

  private constructor(
    private readonly ends: Ends<Request, Answer>,
    private readonly slot: Slot,
  ) {
    this.encode = encoderOf(ends.outgoing);
    slot.doorbell.change(State.Offered, State.Away);
  }

  /** Undefined where the offer comes from another host or container, in which its path means something else. */
  static accept<Request, Answer>(
    offer: ShortcutOffer,
    ends: Ends<Request, Answer>,
  ): Asker<Request, Answer> | undefined {
    try {
      if (!readlinkSync(offer.path).startsWith(`/memfd:${offer.name} `)) return undefined;
      return new Asker(ends, new Slot(mapSharedFile(offer.path, FILE_SIZE)));
    } catch {
      return undefined;
    }
  }

  /** The answer may be heard before this returns. */
  ask(request: Request): void {
    const { slot } = this;
    // The last answer may have come on the stream first.
    clearImmediate(this.retry);
    if (slot.put(this.encode(request)) && slot.doorbell.change(State.Listening, State.Asked)) return this.collect();
    slot.doorbell.change(State.Listening, State.Away);
    this.ends.link.send(request);
  }

  private collect(): void {
    const { slot, ends } = this;
    if (ends.link.isClosed) return;
    if (!slot.doorbell.awaitChange(State.Asked, PATIENCE_MS))
      return void (this.retry = setImmediate(() => this.collect()));
    const answer = slot.take(ends.incoming);
    if (answer) ends.hear(answer);
  }
}

export class Answerer<Request, Answer> {
  readonly offer: ShortcutOffer;
  private readonly slot: Slot;
  private readonly encode;
  private phase: 'away' | 'listening' | 'answering' = 'away';
  private isDue = false;

  constructor(private readonly ends: Ends<Answer, Request>) {
    const name = `atoll-shortcut-${randomBytes(8).toString('hex')}`;
    const { path, buffer } = new SharedFile(name, FILE_SIZE);
    this.offer = { name, path };
    this.slot = new Slot(buffer);
    this.encode = encoderOf(ends.outgoing);
  }

  /** Listening holds up the event loop, so it is not for one who waits for the host. */
  answer(answer: Answer, mayListen: boolean): void {
    const { slot, ends } = this;
    if (this.phase === 'answering' && slot.put(this.encode(answer))) {
      this.phase = mayListen ? 'listening' : 'away';
      return void slot.doorbell.change(State.Asked, mayListen ? State.Listening : State.Away);
    }
    this.divert();
    // The next request may come as soon as the answer is out, but that needs the event loop.
    if (!mayListen || !slot.doorbell.change(State.Away, State.Listening)) return ends.link.send(answer);
    ends.link.send(answer, () => {
      this.phase = 'listening';
      this.attendSoon();
    });
  }

  /** The event loop gets one turn between any two requests. */
  private attendSoon(): void {
    if (!this.isDue) setImmediate(() => this.attend());
    this.isDue = true;
  }

  private attend(): void {
    const { slot, ends } = this;
    this.isDue = false;
    if (this.phase !== 'listening') return this.divert();
    this.phase = 'away';
    if (!slot.doorbell.awaitChange(State.Listening, PATIENCE_MS)) slot.doorbell.change(State.Listening, State.Away);
    const request = slot.doorbell.state === State.Asked && slot.take(ends.incoming);
    if (!request) return;
    this.phase = 'answering';
    this.attendSoon();
    ends.hear(request);
  }

  /** An answer that is large, or takes more than a turn of the event loop, goes on the stream. */
  private divert(): void {
    if (this.phase !== 'answering') return;
    this.phase = 'away';
    this.slot.put(undefined);
    this.slot.doorbell.change(State.Asked, State.Away);
  }
}
