import { expect, it } from 'vitest';
import { Logger } from './logger';

function packet(flags: number, severity: number, ...payload: (number | Uint8Array)[]) {
  const body = Buffer.concat(payload.map((part) => (typeof part === 'number' ? Uint8Array.of(part) : part)));
  const header = Buffer.alloc(0x18);
  header[0x10] = flags;
  header[0x12] = severity;
  header.writeUInt32LE(body.length, 0x14);
  return { packet: Buffer.concat([header, body]) };
}

function linesOf(...packets: { packet: Uint8Array }[]) {
  const lines: string[] = [];
  const logger = new Logger((line) => lines.push(line));
  for (const each of packets) logger.log(each);
  logger.dispose();
  return lines;
}

it('joins packets, even within a character, and labels the line', () => {
  const text = Buffer.from('café\n');
  const head = packet(1, 2, 6, 3, Buffer.from('net'), 3, 4, Buffer.alloc(4), 2, 4, text.subarray(0, 4));
  expect(linesOf(head, packet(2, 2, 2, 2, text.subarray(4)))).toEqual(['[net] warning: café']);
});

it('reads a size of more than one byte', () => {
  expect(linesOf(packet(3, 1, 2, 0xac, 0x02, Buffer.alloc(300, 'x')))).toEqual(['x'.repeat(300)]);
});

it('keeps what a malformed or unfinished message has', () => {
  expect(linesOf({ packet: new Uint8Array(3) }, packet(1, 1, 2, 0xff, 0xff, 0x7f, Buffer.from('cut')))).toEqual([
    'cut',
  ]);
});
