import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launch, shutDown } from 'atoll';
import { afterAll, expect, test } from 'vitest';
import { atoll, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const counter = await buildGuest('examples/counter/counter.c');
const [BACKGROUND, BAR] = [
  [16, 42, 67],
  [255, 176, 59],
];

afterAll(shutDown);

async function play(dawdleMs: number) {
  const app = await launch(counter, { sd: scratch({ 'count.txt': '1' }), settings: { docked: true }, out: scratch() });
  await app.waitForText('count 1');
  expect((await app.screenshot()).pixel(250, 300)).toEqual(BACKGROUND);
  await setTimeout(dawdleMs);
  await app.press('A');
  await app.waitForText('count 2');
  expect((await app.screenshot('two')).pixel(250, 300)).toEqual(BAR);

  app.addFault('fs.Write,error=2002-0039');
  await app.press('A');
  await app.waitForText('count 3, not saved');
  expect(readFileSync(path.join(app.sd, 'count.txt'), 'utf8')).toBe('2');
  app.removeFault('fs.Write,error=2002-0039');
  await app.perform('press A\nwait 1s\nhold Plus');
  const result = await app.finish();
  expect(app.output).toBe('count 1\ncount 2\ncount 3, not saved\ncount 4\n');
  return { result, folder: app.runFolder };
}

test('a test drives a program, gives one digest however slow it is, and replays', async () => {
  const [quick, slow] = [await play(0), await play(300)];
  expect(quick.result).toMatchObject({ outcome: 'exited', faults: [{ fired: 1 }], digest: slow.result.digest });
  expect((await atoll('replay', slow.folder)).stderr).toContain(`the same digest, ${slow.result.digest}`);
});

test('waiting in vain says what was seen', async () => {
  const app = await launch(counter, { out: scratch() });
  await expect(app.screenshot()).rejects.toThrow('has not presented a frame yet');
  await expect(app.waitForText('count 9', { limit: '1s' })).rejects.toThrow(
    'did not print "count 9" within 1s. Its output ends:\ncount 0',
  );
  await expect(app.press('Q')).rejects.toThrow('the script, line 1');
  await expect(app.press('Plus')).rejects.toThrow('the run ended as exited before "press Plus" was done');
  expect((await app.close()).outcome).toBe('exited');
  await expect(launch('missing.nro')).rejects.toThrow('cannot read missing.nro');
});
