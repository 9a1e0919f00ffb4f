import { setImmediate, setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Answerer, Asker } from './shortcut';

const BYTES = { encode: (data, writer) => writer.raw(data), decode: (data) => data };
const TOO_LARGE = 3 << 20;

/** Both ends in one process. Each blocks while it waits, so each also has to outlast its patience. */
function connect(respond) {
  const streamed = [];
  const linkTo = (hear) => ({
    send(message, onSent) {
      streamed.push(message);
      onSent?.();
      queueMicrotask(() => hear(message));
    },
  });
  let resolve;
  const hearAnswer = (answer) => resolve(answer);
  const hearRequest = (request) => respond(request, answerer);
  const types = { outgoing: BYTES, incoming: BYTES };
  const answerer = new Answerer({ ...types, link: linkTo(hearAnswer), hear: hearRequest });
  const ends = { ...types, link: linkTo(hearRequest), hear: hearAnswer };
  const asker = Asker.accept(answerer.offer, ends);
  const ask = (request) =>
    new Promise((settle) => {
      resolve = settle;
      asker.ask(request);
    });
  return { ask, streamed, ends, offer: answerer.offer };
}

test('requests that follow each other closely leave the stream out', async () => {
  const { ask, streamed } = connect((request, answerer) => answerer.answer(Uint8Array.of(request[0] + 100), true));
  for (let value = 1; value <= 5; value++) expect([...(await ask(Uint8Array.of(value)))]).toEqual([value + 100]);
  expect(streamed.map(([value]) => value)).toEqual([1, 101]);
});

test('each request is heard once and gets its own answer, whatever their sizes and timing', async () => {
  const size = fc.constantFrom(1, 1, 5000, TOO_LARGE);
  const pause = fc.constantFrom(undefined, undefined, setImmediate, () => setTimeout(1));
  const exchange = fc.record({ asked: size, answered: size, before: pause, within: pause, mayListen: fc.boolean() });
  const property = fc.asyncProperty(fc.array(exchange, { maxLength: 10 }), async (exchanges) => {
    const heard = [];
    const { ask } = connect(async (request, answerer) => {
      const index = request.at(-1);
      const { answered, within, mayListen } = exchanges[index];
      heard.push([index, request.length]);
      if (within) await within();
      answerer.answer(new Uint8Array(answered).fill(index), mayListen);
    });
    for (const [index, { asked, answered, before }] of exchanges.entries()) {
      if (before) await before();
      const answer = await ask(new Uint8Array(asked).fill(index));
      expect([answer.at(-1), answer.length]).toEqual([index, answered]);
    }
    expect(heard).toEqual(exchanges.map(({ asked }, index) => [index, asked]));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('an offer from another container, whose path is some other file here, is declined', () => {
  const [{ offer, ends }, other] = [connect(), connect()];
  expect(Asker.accept({ ...offer, path: other.offer.path }, ends)).toBeUndefined();
  expect(Asker.accept({ ...offer, path: '/proc/0/fd/3' }, ends)).toBeUndefined();
});
