import { expect, test } from 'vitest';
import { checkImport } from './import-rules.js';

test.each([
  ['kernel/svc/table.ts', '#horizon/results/kernel'],
  ['kernel/svc/table.ts', '../thread'],
  ['services/fs/main.ts', '#runtime/sysmodule'],
  ['services/fs/card/path.ts', '../file'],
  ['test/kernel.test.ts', '../runner/index'],
  ['mesh/bus.ts', 'nats'],
  ['gateway/routes/run.ts', '../../runner/index'],
])('%s may import %s', (file, specifier) => {
  expect(checkImport(file, specifier)).toBeUndefined();
});

test.each([
  ['horizon/ipc/hipc.ts', '#proto/hipc'],
  ['mesh/bus.ts', '#horizon/firmware'],
  ['services/ssl/main.ts', '../sockets/socket'],
  ['services/fs/main.ts', '../../kernel/thread'],
  ['kernel/main.ts', '#runtime/system'],
  ['gateway/main.ts', '../runner/console/console'],
  ['runner/main.ts', '../gateway/server'],
])('%s may not import %s', (file, specifier) => {
  expect(checkImport(file, specifier)).toMatch(/may not import/);
});
