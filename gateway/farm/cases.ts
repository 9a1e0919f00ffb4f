// A farm's records as the API shows them, with what changed from one submission to another.
import { JobEnd } from '#proto/farm';
import type { FarmCase as CaseRecord } from '../../runner/index';
import { Change, type FarmCase, type History } from './schemas';

const FINGERPRINTS: Record<Change, (one: FarmCase) => string> = {
  frame: ({ runs }) => runs.map(({ frameHash }) => frameHash).join(),
  digest: ({ runs }) => runs.map(({ digest }) => digest).join(),
  program: ({ programHash }) => programHash,
  atoll: ({ build }) => build,
};

function stateOf({ end, verdict }: CaseRecord): FarmCase['state'] {
  if (end !== JobEnd.RAN) return end === JobEnd.SET_ASIDE ? 'set-aside' : 'cancelled';
  if (!verdict) return 'ran';
  return verdict.passed ? 'passed' : 'failed';
}

export function presentCase(record: CaseRecord): FarmCase {
  const { id, reason, verdict, runs, worker, isCached, wallTimeMs, build } = record;
  const failures = verdict?.failures ?? runs.flatMap(({ failure }) => failure?.message ?? []);
  return {
    ...{ ...id, worker, isCached, wallTimeMs, build },
    state: stateOf(record),
    reasons: reason ? [reason] : failures,
    runs: runs.flatMap(({ failure, outcome, digest, frameHash }, run) =>
      failure ? [] : [{ id: `${id.submission}.${id.index}.${run}`, outcome, digest, frameHash }],
    ),
    changes: [],
  };
}

/** A case that did not run says nothing about its frame, so it neither changes nor is compared with. */
function compared(one: FarmCase, earlier: FarmCase | undefined): FarmCase {
  if (one.runs.length === 0 || !earlier?.runs.length) return one;
  const changes = Change.options.filter((change) => FINGERPRINTS[change](one) !== FINGERPRINTS[change](earlier));
  return { ...one, changes, comparedWith: earlier.submission };
}

export function comparedByName(records: CaseRecord[], earlierRecords: CaseRecord[]): FarmCase[] {
  const earlier = new Map(earlierRecords.map((record) => [record.id.name, presentCase(record)]));
  return records.map((record) => compared(presentCase(record), earlier.get(record.id.name)));
}

/** Of records with the oldest first. */
export function historyOf(records: CaseRecord[]): History {
  let lastRan: FarmCase | undefined;
  const cases = records.map(presentCase).map((one) => {
    const entry = compared(one, lastRan);
    if (one.runs.length > 0) lastRan = one;
    return entry;
  });
  const first = (change: Change): string | undefined =>
    cases.find(({ changes }) => changes.includes(change))?.submission;
  return { cases, firstChange: { frame: first('frame'), digest: first('digest') } };
}
