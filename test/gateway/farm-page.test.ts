// The farm's pages in Chromium, after three builds of one program, of which the last draws a stray pixel.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { startFarm, suiteOf } from '../farm/harness';
import { buildGuest } from '../harness/guests';
import { launchBrowser } from './browser';
import { PATIENCE } from './gateway';

const NAME = '<b>first</b> frame';

const [browser, farm] = await Promise.all([launchBrowser(), startFarm()]);
afterAll(() => browser.close());
const page = await browser.newPage();
page.setDefaultTimeout(PATIENCE.timeout);
const complaints: string[] = [];
page.on('pageerror', (error) => complaints.push(error.message));

const suite = suiteOf({
  cases: [{ name: NAME, program: 'game.nro', stop: { frames: 1 }, expect: { frames: { golden: 'a.png' } } }],
});
const link = (name: string) => page.getByRole('link', { name, exact: true });
const cellsOf = async (text: string) => {
  const row = page.getByRole('row').filter({ hasText: text });
  await row.waitFor();
  return row.getByRole('cell').allInnerTexts();
};

async function submit(source: string, ...flags: string[]) {
  writeFileSync(path.join(suite, '../game.nro'), readFileSync(await buildGuest(source)));
  return farm.submit(suite, '--label', ...flags).reported;
}

test('an empty farm says what to do, and then shows its queue and its worker', async () => {
  await page.goto(farm.dashboardUrl);
  await page.getByText('No worker has joined').waitFor();
  const first = submit('examples/counter/counter.c', 'one', '--update');
  expect((await cellsOf('none takes these jobs')).slice(1, 4)).toEqual(['off', '1', '0']);
  await farm.join(['--name', 'bench-3']);
  await first;
  expect(await cellsOf('bench-3')).toContain('off');
});

test("a case's history names the build that changed its frame, and pictures the difference", async () => {
  await submit('examples/counter/counter.c', 'two');
  await submit('test/suites/stray-pixel.c', 'three');
  await link('three').click();
  await link(NAME).click();
  expect(await page.getByText('The frame first changed in').innerText()).toContain('in three');
  const picture = page.getByRole('img', { name: 'Difference' });
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth), PATIENCE).toBe(1280);
  expect(await page.getByRole('region', { name: 'Result' }).innerText()).toContain('1 pixel differs');
});

test("any result's trace opens, also one that came from the cache", async () => {
  await page.getByRole('row').filter({ hasText: 'two' }).getByRole('link', { name: /trace/i }).click();
  expect(await page.getByRole('listbox').getByRole('option').first().innerText()).toContain('sm:');
  expect(complaints).toEqual([]);
});

test('a submission that is not there is a 404 that names it', async () => {
  const response = await fetch(`${farm.dashboardUrl}api/farm/submissions/nothing`);
  expect([response.status, await response.json()]).toEqual([404, { error: expect.stringContaining('nothing') }]);
});
