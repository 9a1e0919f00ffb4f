// The dashboard on a trace of a million calls, beside `atoll trace`, and what an open page costs a run.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { DelimitedReader, DelimitedWriter } from '#mesh/delimited-file';
import { dependencyPath } from '#mesh/installation';
import { TRACE_FILE } from '#mesh/run-files';
import { TraceEntry } from '#proto/trace';
import { buildGuest } from '../deploy/build/guest.js';
import type { RunResult } from '../runner/index';
import { launchBrowser } from '../test/gateway/browser';
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { ATOLL, measure, withFolder } from './measure';
import { serving } from './serving';

const CALL_COUNT = 1_000_000;
const CALL_GAP_NS = 20_000;
const SCROLLED_FRAMES = 180;
const PATIENCE_MS = 300_000;
const ANIMATION = `
  const context = screen.getContext('2d');
  (function draw(frame) {
    context.fillStyle = 'hsl(' + frame + ', 80%, 50%)';
    context.fillRect(0, 0, 1280, 720);
    requestAnimationFrame(() => draw(frame + 1));
  })(0);`;

/** Repeats the calls of a real run. Its few large buffers are left out, or the trace would pass its size limit. */
async function writeLongTrace(folder: string): Promise<void> {
  const seed = path.join(folder, 'seed');
  await measure([...ATOLL, 'run', await buildGuest('examples/counter/counter.c'), '--out', seed, '--until', 'count 0']);
  const reader = new DelimitedReader(path.join(seed, TRACE_FILE));
  const entries = [...reader.frames()].map(({ data }) => TraceEntry.decode(data).entry);
  reader.close();
  const calls = entries.flatMap((request) => {
    if (request?.$case !== 'request' || request.value.sendSizes.length > 0) return [];
    const reply = entries.find((entry) => entry?.$case === 'reply' && entry.value.id === request.value.id);
    return reply?.$case === 'reply' && reply.value.receiveSizes.length === 0 ? [[request, reply] as const] : [];
  });
  const writer = new DelimitedWriter(path.join(folder, TRACE_FILE));
  writer.append(TraceEntry.encode({ entry: entries[0] }).finish());
  for (let id = 1; id <= CALL_COUNT; id++) {
    for (const entry of calls[id % calls.length] ?? []) {
      Object.assign(entry.value, { id, timeNs: id * CALL_GAP_NS });
      writer.append(TraceEntry.encode({ entry }).finish());
    }
  }
  writer.close();
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Playwright's own waits look ever less often, which would add up to half a second. */
function until(page: Page, condition: string): Promise<void> {
  return page.evaluate(`(async () => { while (!(${condition})) await new Promise(requestAnimationFrame); })()`);
}

function framesPerSecond(page: Page, pixelsPerFrame: number): Promise<number> {
  return page.evaluate(`(async () => {
    const [list, start] = [document.querySelector('.scroller'), performance.now()];
    for (let frame = 0; frame < ${SCROLLED_FRAMES}; frame++) {
      list.scrollTop += ${pixelsPerFrame};
      await new Promise(requestAnimationFrame);
    }
    return ${SCROLLED_FRAMES * 1000} / (performance.now() - start);
  })()`);
}

async function filterSeconds(page: Page, text: string): Promise<number> {
  const isFiltered = `/ of /.test(document.querySelector('.call-list footer')?.textContent)`;
  const box = page.getByLabel('Text');
  await box.clear();
  await until(page, `document.querySelector('.call[role=option]') && !${isFiltered}`);
  return secondsOf(() => box.fill(text).then(() => until(page, isFiltered)));
}

function browse(
  page: Page,
  folder: string,
): Promise<Record<'open' | 'text' | 'number' | 'scrolling' | 'still', number>> {
  const start = performance.now();
  return serving(['show', folder], async (address) => {
    await page.goto(address);
    await until(page, `document.querySelector('.call[role=option]')`);
    const open = (performance.now() - start) / 1000;
    const [scrolling, still] = [await framesPerSecond(page, 60), await framesPerSecond(page, 0)];
    return {
      open,
      scrolling,
      still,
      text: await filterSeconds(page, 'count.txt'),
      number: await filterSeconds(page, '1'),
    };
  });
}

async function longTrace(page: Page, rounds: number, folder: string): Promise<Figure[]> {
  await writeLongTrace(folder);
  const grep = await measure([...ATOLL, 'trace', folder, '--grep', 'no such text']);
  const peer = { name: 'atoll trace --grep', values: new Array<number>(rounds).fill(grep.seconds) };
  const results: Awaited<ReturnType<typeof browse>>[] = [];
  while (results.length < rounds) results.push(await browse(page, folder));
  const all = (name: keyof (typeof results)[number]): number[] => results.map((result) => result[name]);
  return [
    { label: 'A million calls: from atoll show to the first rows', unit: 's', atoll: all('open'), peer },
    { label: 'A million calls: filtering by text', unit: 's', atoll: all('text'), peer },
    { label: 'A million calls: filtering by a decoded number', unit: 's', atoll: all('number'), peer },
    {
      label: 'A million calls: scrolling',
      unit: 'frames/s',
      atoll: all('scrolling'),
      peer: { name: 'standing still', values: all('still') },
    },
  ];
}

/** The same warm console does every run, so both sides include what its gateway does with no viewer. */
function overhead(page: Page, rounds: number, folder: string): Promise<Figure> {
  const nxjs = path.join(path.dirname(dependencyPath('@nx.js/nro/package.json')), 'dist/nxjs.nro');
  const out = path.join(folder, 'run');
  const wallSeconds = async (...flags: string[]): Promise<number> => {
    await measure([
      ...ATOLL,
      'run',
      nxjs,
      '--sd',
      path.join(folder, 'card'),
      '--out',
      out,
      '--frames',
      '600',
      ...flags,
    ]);
    return (JSON.parse(readFileSync(path.join(out, 'result.json'), 'utf8')) as RunResult).wallTimeMs / 1000;
  };
  return serving(['up'], async (address) => {
    const runWith = (url: string) => () =>
      page.goto(url, { waitUntil: 'networkidle' }).then(() => wallSeconds('--console', address));
    await runWith(address)();
    const [atoll, values] = await inTurn(rounds, runWith(address), runWith('about:blank'));
    return {
      label: '600 canvas frames at full speed, with the page open',
      unit: 's',
      atoll,
      peer: { name: 'page closed', values },
    };
  });
}

function inBrowser(name: string, run: (page: Page, rounds: number, folder: string) => Promise<Figure[]>): Benchmark {
  return {
    name,
    async run(rounds) {
      const browser = await launchBrowser();
      try {
        const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
        page.setDefaultTimeout(PATIENCE_MS);
        return await withFolder({ 'card/nxjs.js': ANIMATION }, (folder) => run(page, rounds, folder));
      } finally {
        await browser.close();
      }
    },
  };
}

export const dashboardTrace = inBrowser('dashboard-trace', longTrace);
export const dashboardOverhead = inBrowser('dashboard-overhead', async (...given) => [await overhead(...given)]);
