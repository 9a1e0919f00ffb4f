import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeList, decodeList, u16, u32, u64, u8 } from '../binary/codec';
import { firmware } from '../firmware';
import { Result } from '../result';
import { HipcResult } from '../results/hipc';
import { KernelResult } from '../results/kernel';
import { SfResult } from '../results/sf';
import { createClient } from './client';
import { parseOutcome } from './framing';
import { parseMessage, serializeMessage } from './hipc';
import { defineInterface, missing } from './interface';
import { emptyRequest } from './message';
import { auto, bytes, exchange, list, mapped, object, pointer, text } from './parameters';
import { ServerSession } from './server';

const IChild = defineInterface('IChild', { Get: { id: 0, out: { value: u32 } } });
const IRoot = defineInterface('IRoot', {
  Mix: {
    id: 1,
    in: { small: u8, wide: u64, name: pointer(text), data: auto(bytes), both: exchange(bytes) },
    out: { sum: u64, items: mapped(list(u16)), echo: pointer(bytes), both: exchange(bytes) },
  },
  Open: { id: 2, in: { value: u32 }, out: { child: object(IChild) } },
  Take: { id: 3, in: { child: object(IChild) }, out: { value: u32 } },
  Newer: { id: 4, since: '9.0.0' },
  Absent: missing(5),
});

function start() {
  const disposed = [];
  const host = {
    firmware: firmware('8.1.0'),
    pointerBufferSize: 0x500,
    publish: (session) => ({ kind: 'session', session }),
    resolve: (handle) => handle.session,
  };
  const handler = {
    mix: ({ small, wide, name, data, both }) => ({
      sum: wide + BigInt(small + name.length),
      items: [1, 2, 3],
      echo: data,
      both: both.toReversed(),
    }),
    open: async ({ value }) => ({ child: { get: () => ({ value }), dispose: () => disposed.push(value) } }),
    take: ({ child }) => child.get(),
    newer: () => undefined,
  };
  const session = ServerSession.open(host, { table: IRoot, handler });
  const transport = { send: async (to, request) => to.session.dispatch(request), close: (to) => to.session.close() };
  const send = (type, words) => session.dispatch({ ...emptyRequest(type), rawData: encodeList(u32, words) });
  return { session, send, disposed, client: createClient(IRoot, transport, { session }) };
}

const SFCI = 0x49434653;
const SFCO = 0x4f434653;
const wordsOf = (response) => decodeList(u32, response.rawData);

describe('the wire format', () => {
  // Worked out by hand from the bit fields: a process id, one handle, and one descriptor each of X, A and C.
  const words = [
    0x00110004, 0x80000c01, 3, 81, 0, 0xffff8001, 0x002011c2, 0x89abcdef, 0x1000, 0x2000, 0x1000001d, 0xdeadbeef,
    0x3000, 0x00400071,
  ];

  test('descriptors give their 39-bit addresses', () => {
    expect(parseMessage(encodeList(u32, words))).toMatchObject({
      type: 4,
      processId: 81,
      copyHandles: [0xffff8001],
      pointers: [{ index: 2, address: 0x7189abcdef, size: 0x20 }],
      sendBuffers: [{ address: 0x7100002000, size: 0x1000, mode: 1 }],
      receiveList: [{ address: 0x7100003000, size: 0x40 }],
    });
  });

  test('serializing gives the same words', () => {
    expect(decodeList(u32, serializeMessage(parseMessage(encodeList(u32, words))))).toEqual(words);
  });

  test('a message that runs past its buffer is refused', () => {
    expect(() => parseMessage(encodeList(u32, words.slice(0, -1)))).toThrow(
      expect.objectContaining({ code: KernelResult.InvalidCombination.code }),
    );
  });
});

describe('a server', () => {
  test('carries every kind of buffer, and cuts output to the room for it', async () => {
    const input = { small: 1, wide: 1n << 60n, name: 'abc', data: Uint8Array.of(7, 8), both: Uint8Array.of(1, 2) };
    expect(await start().client.call('Mix', { ...input, itemsCapacity: 2, echoCapacity: 8, bothCapacity: 2 })).toEqual({
      sum: (1n << 60n) + 4n,
      items: [1, 2],
      echo: Uint8Array.of(7, 8),
      both: Uint8Array.of(2, 1),
    });
  });

  test('opens a session for an object, and disposes of the object with it', async () => {
    const { client, disposed } = start();
    const { child } = await client.call('Open', { value: 9 });
    expect(await child.call('Get', {})).toEqual({ value: 9 });
    child.close();
    expect(disposed).toEqual([9]);
  });

  test('keeps objects in a domain, and takes them back as arguments', async () => {
    const { send, disposed } = start();
    expect(wordsOf(send(5, [0, 0, SFCI, 0, 0, 0])).slice(2, 7)).toEqual([SFCO, 0, 0, 0, 1]);
    const opened = await send(4, [0, 0, 0x140001, 1, 0, 0, SFCI, 0, 2, 0, 42]);
    expect(wordsOf(opened).slice(2, 11)).toEqual([1, 0, 0, 0, SFCO, 0, 0, 0, 2]);
    expect(wordsOf(send(4, [0, 0, 0x100101, 1, 0, 0, SFCI, 0, 3, 0, 2]))[10]).toBe(42);
    expect(wordsOf(send(4, [0, 0, 0x100101, 1, 0, 0, SFCI, 0, 3, 0, 1]))[8]).toBe(SfResult.InvalidInObject.code);
    send(4, [0, 0, 2, 2, 0, 0]);
    expect(disposed).toEqual([42]);
    expect(wordsOf(send(4, [0, 0, 0x100001, 2, 0, 0, SFCI, 0, 0, 0]))[8]).toBe(SfResult.TargetNotFound.code);
  });

  test('answers TIPC with the result first', async () => {
    const opened = await start().send(16 + 2, [5]);
    expect(wordsOf(opened)).toEqual([0]);
    expect(wordsOf(opened.moveHandles[0].session.dispatch(emptyRequest(16)))).toEqual([0, 5]);
  });

  test.each([
    ['an unknown command', 4, [0, 0, SFCI, 0, 99, 0], SfResult.UnknownCommandId],
    ['a missing command', 4, [0, 0, SFCI, 0, 5, 0], SfResult.UnknownCommandId],
    ['a command of later firmware', 4, [0, 0, SFCI, 0, 4, 0], SfResult.UnknownCommandId],
    ['a wrong magic', 4, [0, 0, SFCO, 0, 2, 0], SfResult.InvalidInHeader],
    ['a short header', 4, [0, 0, SFCI], SfResult.InvalidHeaderSize],
    ['missing arguments', 4, [0, 0, SFCI, 0, 2, 0], HipcResult.InvalidCmifRequest],
    ['missing buffers', 4, [0, 0, SFCI, 0, 1, 0, 0, 0, 0, 0], HipcResult.InvalidCmifRequest],
    ['an unknown type', 9, [], HipcResult.UnknownCommandType],
  ])('refuses %s', (_, type, words, expected) => {
    expect(Result.of(parseOutcome(start().send(type, words), 'cmif', 0).result)).toBe(expected);
  });

  test('answers any words without an exception', async () => {
    const word = fc.oneof(fc.constantFrom(0, 1, 2, 3, SFCI, 0x100001), fc.nat(0xffffffff));
    const messages = fc.array(fc.tuple(fc.constantFrom(4, 5, 6, 17, 18, 19), fc.array(word, { maxLength: 14 })));
    const isAnswered = async (sequence) => {
      const { send } = start();
      for (const [type, words] of sequence) expect((await send(type, words)).rawData.length).toBeGreaterThan(0);
    };
    await fc.assert(fc.asyncProperty(messages, isAnswered), { seed: 1, numRuns: 300 });
  });
});
