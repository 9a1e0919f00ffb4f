import path from 'node:path';
import { expect, test } from 'vitest';
import { AddressSpaceType } from '#horizon/svc/memory';
import { SVCS } from '#horizon/svc/table';
import { readCalls } from '../../runner/trace/read';
import { run, scratch } from '../harness/atoll';
import { buildGuest, expectChecksPass, runGuest } from '../harness/guests';
import { exefsOf, nspOf } from '../harness/packaging';
import { exefsFolder } from './exefs';

async function runAdder(...flags: string[]) {
  const npdm = { name: 'adder', programId: 0x4200000000000addn, usedServices: [], hostedServices: ['add:*'] };
  const nsp = nspOf(exefsOf(await buildGuest('test/svc/adder-server.c'), npdm));
  const file = path.join(scratch({ 'exefs.nsp': nsp }), 'exefs.nsp');
  return runGuest('test/svc/adder-client.c', { flags: ['--sysmodule', file, ...flags] });
}

test("a program calls a guest sysmodule's ports, and the trace has the traffic", async () => {
  const finished = await runAdder();
  expectChecksPass(finished);
  const calls = [...readCalls(finished.folder)].filter(({ request }) => request.sysmodule === 'adder');
  expect(calls.map(({ request, reply }) => [request.port, request.command, request.sendSizes, reply?.result])).toEqual([
    ['add:c', '1', [], 0],
    ['add:c', '2', [3], 0],
    ['add:t', '1', [], 0],
  ]);
});

test('a crash of the sysmodule ends the run, and is named as its own', async () => {
  const { result, stderr } = await runAdder('--', 'crash');
  expect(result.outcome).toBe('crashed');
  expect(stderr).toMatch(/write to 0x10000.*\(adder\)/s);
});

test('each process has the address space and the SVCs of its own NPDM', async () => {
  const { Bits32, Bits32WithoutAlias, Bits36, Bits39 } = AddressSpaceType;
  const flags = [];
  for (const addressSpace of [Bits36, Bits32WithoutAlias, Bits39]) {
    flags.push('--sysmodule', await exefsFolder('address-space', { addressSpace }));
  }
  const program = await exefsFolder('address-space', { addressSpace: Bits32, forbiddenSvcs: [SVCS.CreateEvent.id] });
  const { lines, result, stderr } = await run(program, { flags });
  expect(lines.filter((line) => !line.endsWith(' 0 failed'))).toEqual([
    'sysmodule: 36 bits, alias 6 GiB, heap 8 GiB',
    'sysmodule: 32 bits, alias 0 GiB, heap 2 GiB',
    'sysmodule: 39 bits, alias 64 GiB, heap 8 GiB',
    'program: 32 bits, alias 1 GiB, heap 1 GiB',
  ]);
  expect(result.outcome).toBe('crashed');
  expect(stderr).toContain("SVC CreateEvent, which the program's NPDM forbids");
});
