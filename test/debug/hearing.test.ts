import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate, expectChecksPass, runGuest, startScript } from '../harness/guests';

test("libnx's console is read back through colours, decorations and scrolling, and --until sees it", async () => {
  const ascii = String.fromCharCode(...Array.from({ length: 94 }, (_, index) => 33 + index));
  const plain = [
    ascii.slice(0, 47),
    ascii.slice(47),
    '',
    ...Array.from({ length: 30 }, (_, at) => [`  case ${at}`, 'ok']).flat(),
  ];
  const styled = '\x1b[31;44mred\x1b[0m \x1b[7mreverse\x1b[0m \x1b[4munder\x1b[0m \x1b[9mstruck\x1b[0m';
  const script = `
    const lines = ${JSON.stringify([...plain, styled, 'THE END', 'never'])};
    (function next() {
      for (const line of lines.splice(0, 5)) console.print(line + '\\n');
      requestAnimationFrame(next);
    })();`;
  const { lines, result, file } = await startScript(script, { flags: ['--until', 'THE END'] }).finished;
  const shown = [...plain, 'red reverse under struck', 'THE END'];
  expect(result.outcome).toBe('stopped');
  expect(lines).toEqual(shown);
  expect(readFileSync(file('screen.txt'), 'utf8')).toBe(`${shown.slice(-44).join('\n')}\n`);
});

test.each(['1', '2'])("a console of 2018 is read with the guest's own font, at scale %s", async (scale) => {
  const { lines, file } = await runGuest('test/debug/old-console.c', { flags: ['--', scale] });
  expect(lines).toEqual(['Title ╔═╗', '', 'lives: 3', 'lives: 2']);
  expect(readFileSync(file('screen.txt'), 'utf8')).toBe('Title ╔═╗\n\nlives: 2\n');
});

test('a canvas is no console, and libnx takes the nxlink argument out of argv', async () => {
  const body = `
    const canvas = screen.getContext('2d');
    canvas.fillStyle = 'white';
    for (let at = 0; at < 20; at++) canvas.fillRect(at * 32, 8, 16, 8);
    canvas.fillText('Not the console', 20, 100);
    await nextFrame();
    await nextFrame();
    return Switch.argv;`;
  const { value, file, result } = await evaluate(body, { flags: ['--', 'only'] });
  expect(result.frames).toBeGreaterThan(0);
  expect(existsSync(file('screen.txt'))).toBe(false);
  expect(value.slice(1)).toEqual(['only']);
});

test.each(['off', 'local'])('what is sent to the nxlink host is output, with --net %s', async (mode) => {
  const ended = await runGuest('test/debug/nxlink.c', { flags: ['--net', mode] });
  expectChecksPass(ended);
  expect(ended.lines).toEqual(['one', 'two é', 'prompt>', expect.stringContaining('checks'), 'last words']);
});
