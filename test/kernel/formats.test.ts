import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as romfs from '@tootallnate/romfs';
import { expect, test } from 'vitest';
import { dependencyPath } from '#mesh/installation';
import { pixelAt, run, scratch } from '../harness/atoll';
import { nspOf } from '../harness/packaging';

const exefs = path.join(path.dirname(dependencyPath('@nx.js/nsp/package.json')), 'exefs');
const [main, npdm] = [readFileSync(path.join(exefs, 'main')), readFileSync(path.join(exefs, 'main.npdm'))];

const script = `
  const context = screen.getContext('2d');
  context.fillStyle = '#00c080';
  context.fillRect(0, 0, 100, 100);
  Switch.writeFileSync('sdmc:/seen.json', JSON.stringify([Switch.entrypoint, ...Switch.argv.slice(1)]));
  setTimeout(() => Switch.exit(), 100);`;
const image = await romfs.encode({ 'main.js': new Blob([script]) });
const folder = scratch({
  romfs: new Uint8Array(await image.arrayBuffer()),
  'app.nsp': nspOf({ main, 'main.npdm': npdm }),
  'app.nso': main,
  'app.npdm': npdm,
});

test.each([
  ['an exefs folder', exefs],
  ['an NSP', path.join(folder, 'app.nsp')],
  ['an NSO with its NPDM beside it', path.join(folder, 'app.nso')],
])('nx.js runs from %s, with a romfs and arguments', async (_, app) => {
  const { result, stderr, card, frame } = await run(app, {
    flags: ['--romfs', path.join(folder, 'romfs'), '--', 'a b'],
  });
  expect([result.outcome, result.unimplemented], stderr).toEqual(['exited', []]);
  expect(JSON.parse(readFileSync(path.join(card, 'seen.json'), 'utf8'))).toEqual(['romfs:/main.js', 'a b']);
  expect(pixelAt(frame(), 50, 50)).toEqual([0, 192, 128, 255]);
});
