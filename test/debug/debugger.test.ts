import { test } from 'vitest';
import { expectChecksPass, runGuest } from '../harness/guests';

test('a guest debugs its children', async () => {
  expectChecksPass(await runGuest('test/debug/debugger.c'));
});
