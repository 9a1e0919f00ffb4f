// The framing of GDB's remote protocol. Packets are strings of bytes, one to a character.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';

export const MAX_PACKET_SIZE = 0x8000;
const LOOPBACK = '127.0.0.1';
const INTERRUPT = '\x03';
const CHECKSUM_LENGTH = 2;

function checksumOf(packet: string): string {
  const sum = Buffer.from(packet, 'latin1').reduce((total, byte) => total + byte, 0);
  return (sum & 0xff).toString(16).padStart(CHECKSUM_LENGTH, '0');
}

export function hexOf(data: Uint8Array | string): string {
  return Buffer.from(data).toString('hex');
}

export class Connection {
  isAcknowledging = true;
  /** Called for Ctrl-C, and when the connection closes. */
  onInterrupt: () => void = () => undefined;
  private isClosed = false;
  private unparsed = '';
  private readonly packets: string[] = [];
  private wake: (() => void) | undefined;

  constructor(private readonly socket: Socket) {
    socket.setNoDelay().setEncoding('latin1');
    socket.on('data', (text: string) => this.parse(text));
    // An error is followed by the close.
    socket.on('error', () => undefined);
    socket.on('close', () => this.close());
  }

  /** Undefined once the connection has closed. */
  async receive(): Promise<string | undefined> {
    while (this.packets.length === 0 && !this.isClosed) await new Promise<void>((resolve) => (this.wake = resolve));
    return this.isClosed ? undefined : this.packets.shift();
  }

  send(packet: string): void {
    if (!this.isClosed) this.socket.write(`$${packet}#${checksumOf(packet)}`, 'latin1');
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.socket.end();
    this.wake?.();
    this.onInterrupt();
  }

  private parse(text: string): void {
    this.unparsed += text;
    while (this.unparsed && !this.isClosed) {
      if (!this.unparsed.startsWith('$')) {
        if (this.unparsed.startsWith(INTERRUPT)) this.onInterrupt();
        this.unparsed = this.unparsed.slice(1);
        continue;
      }
      const mark = this.unparsed.indexOf('#');
      if (mark < 0 && this.unparsed.length > 2 * MAX_PACKET_SIZE) return this.close();
      if (mark < 0 || this.unparsed.length <= mark + CHECKSUM_LENGTH) return;
      const [packet, end] = [this.unparsed.slice(1, mark), mark + 1 + CHECKSUM_LENGTH];
      const isIntact = this.unparsed.slice(mark + 1, end).toLowerCase() === checksumOf(packet);
      this.unparsed = this.unparsed.slice(end);
      if (this.isAcknowledging) this.socket.write(isIntact ? '+' : '-');
      if (isIntact) this.packets.push(packet);
      this.wake?.();
    }
  }
}

/**
 * Listens on the loopback until one client has come. No guest runs meanwhile, so none can reach the port.
 * Rejects if the port cannot be had, and on the signal.
 */
export async function acceptOne(
  port: number,
  onListening: (port: number) => void,
  signal: AbortSignal,
): Promise<Connection> {
  const server = createServer();
  server.maxConnections = 1;
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
    onListening((server.address() as AddressInfo).port);
    const [socket] = (await once(server, 'connection', { signal })) as [Socket];
    return new Connection(socket);
  } finally {
    server.close();
  }
}
