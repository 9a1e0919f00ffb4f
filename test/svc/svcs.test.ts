import { expect, test } from 'vitest';
import { SVCS } from '#horizon/svc/table';
import { run } from '../harness/atoll';
import { expectChecksPass } from '../harness/guests';
import type { NpdmOptions } from '../harness/packaging';
import { exefsFolder } from './exefs';

const FAMILIES: Record<string, NpdmOptions> = {
  memory: {},
  'memory-objects': {},
  'code-memory': {},
  'physical-memory': { systemResourceSize: 2 << 20 },
  threads: {},
  scheduling: {},
  waits: {},
  mutexes: {},
  info: {},
  exceptions: { forbiddenSvcs: [SVCS.CreatePort.id] },
  processes: {},
  sessions: {},
  messages: {},
  'user-buffers': {},
};

test.each(Object.entries(FAMILIES))('the SVCs of %s.c behave as on the console', async (name, npdm) => {
  expectChecksPass(await run(await exefsFolder(name, npdm), { flags: ['--firmware', '19.0.0'] }));
});

test('Break ends the run, and the report shows its buffer', async () => {
  const { result, stderr } = await run(await exefsFolder('break'));
  expect(result.outcome).toBe('crashed');
  expect(stderr).toContain('(Break: Assert) with the 6 bytes 0102030405ff');
});
