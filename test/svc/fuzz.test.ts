import { expect, test } from 'vitest';
import { encode, u32 } from '#horizon/binary/codec';
import { decodeCall } from '../../runner/trace/decode';
import { formatCall } from '../../runner/trace/format';
import { readCalls } from '../../runner/trace/read';
import { run, scratch, type Files } from '../harness/atoll';
import { FUZZ_SCALE, FUZZ_SEED } from '../harness/fuzzing';
import { buildGuest, expectChecksPass } from '../harness/guests';
import { exefsOf } from '../harness/packaging';
import { fuzzPlan } from './fuzz/plan';

/** Names the sysmodules to send to, with | between them. */
const only = process.env.ATOLL_FUZZ_ONLY;

const TEN_MINUTES = 600_000;

async function fuzz(name: string, sd: Files) {
  const program = scratch(exefsOf(await buildGuest(`test/svc/${name}.c`), { hostedServices: ['*'] }));
  const finished = await run(program, { sd, flags: ['--net', 'off', '--seed', String(FUZZ_SEED), '--timeout', '10m'] });
  expect(finished.result.outcome, finished.stderr.slice(-4000)).toBe('exited');
  /** The two figures of the guest's line about these things. */
  const tally = (things: string) =>
    new RegExp(`^(\\d+) ${things}.*, (\\d+) `, 'm').exec(finished.log)!.slice(1).map(Number);
  return { ...finished, tally };
}

test(
  'random SVCs and messages leave every host process standing',
  async () => {
    const counts = {
      svcCalls: 70_000 * FUZZ_SCALE,
      messages: 27_000 * FUZZ_SCALE,
      ioctlCalls: 3000 * FUZZ_SCALE,
    };
    const finished = await fuzz('fuzz', { 'plan.bin': fuzzPlan(counts, only ? new RegExp(`^(${only})$`) : undefined) });
    expectChecksPass(finished);
    // A fuzzer whose every call is refused at the door shows nothing.
    expect(finished.tally('SVCs')[1]).toBeGreaterThanOrEqual(counts.svcCalls / 20);
    expect(finished.tally('messages')[1]).toBeGreaterThanOrEqual(counts.messages / 10);
    expect(finished.tally('ioctls')[1]).toBeGreaterThanOrEqual(counts.ioctlCalls / 20);

    let shown = 0;
    for (const call of readCalls(finished.folder)) shown += Number(formatCall(decodeCall(call)).includes(' = '));
    expect(shown).toBeGreaterThanOrEqual(counts.messages / 10);
  },
  TEN_MINUTES,
);

test(
  'random instructions leave cpu-core standing',
  async () => {
    const count = 20_000 * FUZZ_SCALE;
    const [done, completed] = (await fuzz('fuzz-instructions', { 'count.bin': encode(u32, count) })).tally(
      'instructions',
    );
    expect(done).toBe(count);
    expect(completed).toBeGreaterThan(count / 10);
  },
  TEN_MINUTES,
);
