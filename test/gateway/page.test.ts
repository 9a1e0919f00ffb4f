// One session at the dashboard, in Chromium, with nx.js as the program. The tests follow on from each other.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { atoll, scratch } from '../harness/atoll';
import { NXJS } from '../harness/guests';
import { launchBrowser } from './browser';
import { PATIENCE, serve, type Served } from './gateway';

const MARKUP = '<img src=x onerror=alert(1)>';
// The note's path is in two pieces, or the call that reads this script would hold it too.
const SCRIPT = `${readFileSync(path.join(packageRoot, 'test/harness/script-prelude.js'), 'utf8')}
  const context = screen.getContext('2d');
  const fill = (color) => { context.fillStyle = color; context.fillRect(0, 0, 1280, 720); };
  const read = () => {
    try { return Switch.readFileSync('sdmc:/' + 'note.txt') ? 'read the note' : 'lost the note'; } catch { return 'lost the note'; }
  };
  fill('rgb(0, 0, 200)');
  say('${MARKUP}');
  say(read());
  screen.addEventListener('touchstart', ({ touches }) => say('touched ' + Math.round(touches[0].clientX / 64)));
  (async () => {
    for (let wasDown = false; ; await nextFrame()) {
      const isDown = navigator.getGamepads()[0]?.buttons[1].pressed;
      if (isDown && !wasDown) { fill('rgb(250, 120, 0)'); say(read()); }
      wasDown = isDown;
    }
  })();`;

let browser: Browser;
let page: Page;
let gateway: Served;
const complaints: string[] = [];

const pixel = () =>
  page
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => [...canvas.getContext('2d')!.getImageData(640, 360, 1, 1).data]);
const button = (name: string) => page.getByRole('button', { name, exact: true });
const openTab = (name: string) => page.getByRole('tab', { name }).click();
const printed = (text: string) => page.getByRole('region', { name: 'Output' }).getByText(text).first().waitFor();
const rows = () => page.getByRole('listbox').getByRole('option');

/** The line that the program prints next. */
async function answerTo(action: () => Promise<unknown>) {
  const lines = async () => (await gateway.get('/api/output')).lines;
  const { length } = await lines();
  await action();
  await expect.poll(lines, PATIENCE).toHaveLength(length + 1);
  return (await lines())[length].text.trim();
}
const pressA = () => answerTo(() => page.locator('canvas').press('a'));

beforeAll(async () => {
  [browser, gateway] = await Promise.all([launchBrowser(), serve('up')]);
  page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url().startsWith(gateway.address) || complaints.push(request.url()));
  await page.goto(gateway.address);
});

afterAll(() => Promise.all([browser?.close(), gateway?.stop()]));

test('says why a file is not a program', async () => {
  await page.getByText('Drop a program here').waitFor();
  await page.locator('[type=file]').setInputFiles(path.join(scratch({ 'bad.nro': 'text' }), 'bad.nro'));
  expect(await page.getByRole('alert').textContent()).toMatch(/^bad\.nro /);
});

test('runs an upload, and shows its frame and its output as text', async () => {
  await page.getByLabel('Flags').fill(`--sd "${scratch({ 'nxjs.js': SCRIPT, 'note.txt': 'a note' })}"`);
  await page.locator('[type=file]').setInputFiles(NXJS);
  await expect.poll(pixel, PATIENCE).toEqual([0, 0, 200, 255]);
  await printed(MARKUP);
  expect(await page.locator('.log img').count()).toBe(0);
});

test('a key and a touch reach the program', async () => {
  await page.locator('canvas').click();
  await printed('touched 10');
  expect(await pressA()).toBe('read the note');
  await expect.poll(pixel, PATIENCE).toEqual([250, 120, 0, 255]);
});

test('filters the list, keeps the filter in the URL, and decodes a call', async () => {
  await button('Pause').click();
  await page.getByLabel('Service').selectOption('fs');
  await page.getByLabel('Text').fill('/note.txt');
  await page.reload();
  expect(page.url()).toContain('service=fs&text=%2Fnote.txt');
  await rows().filter({ hasText: 'OpenFile' }).first().click();
  for (const text of await rows().allTextContents()) expect(text).toMatch(/fsp-srv.*"\/note\.txt"/);
  const pane = page.getByRole('region', { name: 'Call' });
  await pane.getByText('IFileSystem.OpenFile').waitFor();
  expect(await pane.textContent()).toMatch(/path\/note\.txt.*2f6e6f74 652e7478/s);
});

test('fails the next such call from its row, and only that one', async () => {
  const row = rows().filter({ hasText: 'OpenFile' }).first();
  await row.hover();
  await row.getByRole('button', { name: 'Fail' }).click();
  await page.getByRole('menuitem', { name: 'Fail the next such call' }).click();
  await page.getByRole('status').getByText('when=1').waitFor();
  await button('Resume').click();
  expect([await pressA(), await pressA()]).toEqual(['lost the note', 'read the note']);
  await rows().filter({ hasText: 'injected' }).waitFor();
});

test('fails all such calls by keyboard, until the rule is removed', async () => {
  await page.getByRole('listbox').press('f');
  await page.getByRole('menu').waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await page.getByRole('status').getByText('Such calls now fail').waitFor();
  expect([await pressA(), await pressA()]).toEqual(['lost the note', 'lost the note']);
  await openTab('faults');
  await button('Remove').last().click();
  await page.getByText('removed', { exact: true }).waitFor();
  expect(await pressA()).toBe('read the note');
});

test('a gamepad that is plugged in plays', async () => {
  const hold = (pressed: boolean) =>
    page.evaluate((pressed) => {
      const buttons = [{ pressed: false }, { pressed }];
      navigator.getGamepads = () => [{ mapping: 'standard', buttons, axes: [] } as unknown as Gamepad];
      if (pressed) dispatchEvent(new Event('gamepadconnected'));
    }, pressed);
  expect(await answerTo(() => hold(true))).toBe('read the note');
  await hold(false);
});

test('picking a moment shows its frame, calls and output', async () => {
  await openTab('timeline');
  const slider = page.getByRole('slider');
  await slider.click({ position: { x: (await slider.boundingBox())!.width - 2, y: 10 } });
  const moment = page.getByRole('region', { name: 'Moment' });
  await moment.getByText('read the note').first().waitFor();
  await moment.getByRole('option').first().waitFor();
  await expect
    .poll(() => moment.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth), PATIENCE)
    .toBe(640);
});

test('kills a sysmodule, which returns', async () => {
  const pidOf = async () => (await gateway.state()).processes.find(({ name }) => name === 'fs')!.pid;
  const before = await pidOf();
  await openTab('processes');
  const card = page.getByRole('group', { name: 'fs', exact: true });
  await card.getByRole('button', { name: 'Kill' }).click();
  await card.getByText('1 restart').waitFor();
  expect(await pidOf()).not.toBe(before);
  await page.locator('canvas').press('a');
  await expect
    .poll(async () => (await gateway.get('/api/calls?service=fs&text=SessionClosed')).total, PATIENCE)
    .toBeGreaterThan(0);
});

test('the run replays with all of that', async () => {
  await button('Stop').click();
  await openTab('report');
  await page.getByText('it was stopped through the gateway').waitFor();
  const { stderr, exitCode } = await atoll('replay', (await gateway.run()).folder, '--timeout', '150s');
  expect(stderr).toContain('the same digest');
  expect(exitCode).toBe(0);
  expect(complaints).toEqual([]);
});
