import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pixelAt } from '../harness/atoll';
import { expectChecksPass, runGuest, startScript } from '../harness/guests';

test('the buffer queue paces frames, and the last one is kept as it was queued', async () => {
  const run = await runGuest('test/graphics/buffer-queue.c');
  expectChecksPass(run);
  const { width, height, data } = run.frame();
  expect([width, height, ...data]).toEqual([1, 2, 1, 2, 3, 255, 4, 5, 6, 255]);
  expect(run.result.frames).toBe(37);
  expect(JSON.stringify(run.result.unimplemented)).toContain('IGraphicBufferProducer AttachBuffer');
});

test('nvdrv lends memory, passes fences and reports faults, the same in every run', async () => {
  const environment = { ATOLL_GPU_VALIDATE: '1' };
  const [run, again] = await Promise.all([0, 1].map(() => runGuest('test/graphics/driver.c', { environment })));
  expectChecksPass(run!);
  const frame = run!.frame();
  const [black, cleared] = [
    [0, 0, 0, 255],
    [51, 102, 255, 255],
  ];
  const corners = [
    [99, 600],
    [100, 600],
    [299, 649],
    [299, 650],
  ].map(([x, y]) => pixelAt(frame, x!, y!));
  expect(corners).toEqual([black, cleared, cleared, black]);
  expect(run!.lines).toContain('GPU fault: a semaphore at 0x1000 is not mapped (see gpu-crash-1.txt)');
  expect(readFileSync(run!.file('gpu-crash-1.txt'), 'utf8')).toMatch(/Channel +0x5 +0x1000/);
  expect(JSON.stringify(run!.result.unimplemented)).toMatch(/nvhost-nvdec.*ExportForAruid/);
  expect(again!.result.digest).toBe(run!.result.digest);
});

test('without a Vulkan device, the channel faults and says why', async () => {
  const { log } = await runGuest('test/graphics/driver.c', { environment: { ATOLL_GPU: 'no such' } });
  expect(log).toContain('GPU fault: cannot open a Vulkan device named "no such"');
});

test("libnx's framebuffer shows what nx.js draws", async () => {
  const script = `const context = screen.getContext('2d');
    context.fillStyle = '#102030';
    context.fillRect(0, 0, 1280, 720);
    context.fillStyle = '#ff8000';
    context.fillRect(1000, 650, 17, 9);`;
  const run = await startScript(script, { flags: ['--frames', '3'] }).finished;
  const [dark, orange] = [
    [16, 32, 48, 255],
    [255, 128, 0, 255],
  ];
  const frame = run.frame();
  const corners = [
    [999, 650],
    [1000, 650],
    [1016, 658],
    [1016, 659],
  ].map(([x, y]) => pixelAt(frame, x!, y!));
  expect(corners).toEqual([dark, orange, orange, dark]);
  expect(run.result).toMatchObject({ outcome: 'stopped', frames: 3, unimplemented: [] });
});

test('the example draws a lagoon in a deep sea', async () => {
  const run = await runGuest('examples/hello/hello.c');
  expect([run.result.outcome, run.lines]).toEqual(['exited', ['Hello from Atoll!']]);
  const [sea, lagoon] = [pixelAt(run.frame(), 10, 10), pixelAt(run.frame(), 640, 360)];
  expect(lagoon[1]! - sea[1]!).toBeGreaterThan(50);
});
