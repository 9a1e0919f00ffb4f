import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { buildGuest, expectChecksPass, runGuest } from '../harness/guests';

test('ro loads an NRO that an NRR lists, and the program calls it', async () => {
  const nro = readFileSync(await buildGuest('test/svc/ro-plugin.c'));
  const nrr = Buffer.alloc(0x1000);
  nrr.write('NRR0');
  nrr.writeUInt32LE(nrr.length, 0x338);
  nrr.writeUInt32LE(0x350, 0x340);
  nrr.writeUInt32LE(2, 0x344);
  nrr.set(createHash('sha256').update(nro).digest(), 0x370);
  expectChecksPass(await runGuest('test/svc/ro.c', { sd: { 'plugin.nro': nro, 'plugin.nrr': nrr } }));
});
