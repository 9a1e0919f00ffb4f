// Long-lived two-way gRPC streams, guarded by the console's secret.
import { timingSafeEqual } from 'node:crypto';
import net from 'node:net';
import {
  Client,
  credentials,
  Metadata,
  Server,
  ServerCredentials,
  status,
  type ServerDuplexStream,
} from '@grpc/grpc-js';
import { noteTraffic } from './bulk-garbage';
import type { Bus } from './bus';
import { advertise, locate, ownAddress } from './directory';
import { encoderOf, type MessageType } from './message-type';
import type { Core } from './subjects';

/** The generated definition of a service whose one method is a two-way stream named Attach. */
export interface StreamService<Up, Down> {
  fullName: string;
  methods: { attach: { name: string; requestType: MessageType<Up>; responseType: MessageType<Down> } };
}

export class LinkClosedError extends Error {}

// grpc-js asks this of every address, and compiling Node's expression for it is a fifth of a process's start-up.
const { isIPv6 } = net;
net.isIPv6 = (text) => text.indexOf(':') !== text.lastIndexOf(':') && isIPv6(text);

const SECRET_KEY = 'atoll-secret';
const CHANNEL_OPTIONS = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_channelz': 0,
  'grpc.enable_retries': 0,
  'grpc.enable_http_proxy': 0,
  'grpc-node.flow_control_window': 1 << 24,
};

/** What the client's and the server's end of a gRPC stream have in common. */
interface Stream<Outgoing> extends NodeJS.EventEmitter {
  readonly writableEnded: boolean;
  write(message: Outgoing, onSent?: () => void): unknown;
  end(): unknown;
}

export class Link<Outgoing, Incoming> {
  isClosed = false;
  /** Resolves when the stream ends or breaks. */
  readonly closed: Promise<void>;

  constructor(private readonly stream: Stream<Outgoing>) {
    this.closed = new Promise((resolve) => {
      const finish = (): void => {
        this.isClosed = true;
        resolve();
      };
      for (const event of ['end', 'error', 'cancelled']) stream.on(event, finish);
    });
  }

  onMessage(listener: (message: Incoming) => void): void {
    this.stream.on('data', listener);
  }

  send(message: Outgoing, onSent?: () => void): void {
    if (!this.isClosed && !this.stream.writableEnded) this.stream.write(message, onSent);
  }

  close(): void {
    this.stream.end();
  }
}

/** For a link whose peer answers every message once, in order. Calls reject with LinkClosedError when it breaks. */
export function callsOver<Request, Response>(
  link: Link<Request, Response>,
  peer: string,
): (request: Request) => Promise<Response> {
  const waiting: { resolve(response: Response): void; reject(error: Error): void }[] = [];
  const gone = (): Error => new LinkClosedError(`${peer} has gone`);
  link.onMessage((response) => waiting.shift()?.resolve(response));
  void link.closed.then(() => waiting.splice(0).forEach((call) => call.reject(gone())));
  return (request) =>
    new Promise((resolve, reject) => {
      if (link.isClosed) return reject(gone());
      waiting.push({ resolve, reject });
      link.send(request);
    });
}

function pathOf(service: StreamService<unknown, unknown>): string {
  return `/${service.fullName}/${service.methods.attach.name}`;
}

function serializer<T>(type: MessageType<T>): (message: T) => Buffer {
  const encode = encoderOf(type);
  return (message) => {
    const data = encode(message);
    noteTraffic(data.length);
    return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  };
}

function deserializer<T>(type: MessageType<T>): (data: Buffer) => T {
  return (data) => {
    noteTraffic(data.length);
    // Plain arrays and not Buffers, whose slice() would not copy.
    return type.decode(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  };
}

function holdsSecret(metadata: Metadata, secret: string): boolean {
  const [given, wanted] = [Buffer.from(metadata.get(SECRET_KEY)[0] ?? ''), Buffer.from(secret)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/** A further service for the same server. */
export type Route = (server: Server, secret: string) => void;

export function route<Up, Down>(service: StreamService<Up, Down>, accept: (link: Link<Down, Up>) => void): Route {
  const { requestType, responseType } = service.methods.attach;
  return (server, secret) => {
    const admit = (stream: ServerDuplexStream<Up, Down>): void => {
      if (holdsSecret(stream.metadata, secret)) accept(new Link<Down, Up>(stream));
      else stream.emit('error', { code: status.UNAUTHENTICATED, details: "that is not this console's secret" });
    };
    server.register(pathOf(service), admit, serializer(responseType), deserializer(requestType), 'bidi');
  };
}

/** Accepts streams on a free port, which it advertises and returns. */
export async function serve<Up, Down>(
  bus: Bus,
  core: Core,
  service: StreamService<Up, Down>,
  accept: (link: Link<Down, Up>) => void,
  ...more: Route[]
): Promise<string> {
  const server = new Server(CHANNEL_OPTIONS);
  for (const register of [route(service, accept), ...more]) register(server, bus.membership.secret);
  const host = await ownAddress();
  const port = await new Promise<number>((resolve, reject) => {
    server.bindAsync(`${host}:0`, ServerCredentials.createInsecure(), (error, bound) =>
      error ? reject(error) : resolve(bound),
    );
  });
  const address = `${host}:${port}`;
  advertise(bus, core, address);
  return address;
}

/** Opens a stream to a core, once it is running. */
export async function dial<Up, Down>(bus: Bus, core: Core, service: StreamService<Up, Down>): Promise<Link<Up, Down>> {
  const { requestType, responseType } = service.methods.attach;
  const client = new Client(`ipv4:${await locate(bus, core)}`, credentials.createInsecure(), CHANNEL_OPTIONS);
  const metadata = new Metadata();
  metadata.set(SECRET_KEY, bus.membership.secret);
  const link = new Link<Up, Down>(
    client.makeBidiStreamRequest(pathOf(service), serializer(requestType), deserializer(responseType), metadata),
  );
  void link.closed.then(() => client.close());
  return link;
}
