import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { pixelAt } from '../harness/atoll';
import { evaluate } from '../harness/guests';

test('nx.js draws, waits, and reads and writes the card, with nothing unimplemented', async () => {
  const { value, result, frame, card, lines } = await evaluate(
    `const context = screen.getContext('2d');
     context.fillStyle = '#102030';
     context.fillRect(0, 0, 1280, 720);
     context.fillStyle = '#ff8000';
     context.fillRect(100, 200, 50, 60);
     context.fillStyle = 'white';
     context.font = '200px system-ui';
     context.fillText('I', 600, 400);
     const start = Date.now();
     await sleep(2000);
     Switch.writeFileSync('sdmc:/out.txt', new TextDecoder().decode(Switch.readFileSync('sdmc:/in.txt')) + ' world');
     say('done');
     return { waited: Date.now() - start, argv: Switch.argv };`,
    { sd: { 'in.txt': 'hello' }, flags: ['--', 'one', 'two words'] },
  );
  expect(result.unimplemented).toEqual([]);
  expect(value.argv).toEqual(['sdmc:/nxjs.nro', 'one', 'two words']);
  expect(value.waited).toBeGreaterThanOrEqual(2000);
  expect(value.waited).toBeLessThan(2050);
  expect(readFileSync(path.join(card, 'out.txt'), 'utf8')).toBe('hello world');
  expect(lines).toEqual([expect.stringContaining('done')]);

  const picture = frame();
  expect([picture.width, picture.height]).toEqual([1280, 720]);
  expect(pixelAt(picture, 100, 200)).toEqual([255, 128, 0, 255]);
  expect(pixelAt(picture, 149, 259)).toEqual([255, 128, 0, 255]);
  expect(pixelAt(picture, 150, 259)).toEqual([16, 32, 48, 255]);
  const strokeOfI = Array.from({ length: 80 }, (_, x) => pixelAt(picture, 600 + x, 330)).filter(([red]) => red === 255);
  expect(strokeOfI.length).toBeGreaterThan(10);
  expect(strokeOfI.length).toBeLessThan(40);
});
