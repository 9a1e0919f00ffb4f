// The API's messages about a farm.
import { z } from 'zod';
import { count, FarmRunId } from '../schemas';

const timeMs = z.number().describe('Milliseconds since 1970');
const build = z.string().describe('Of Atoll');
const net = z.string().describe('off, local or host');

const CaseId = z.object({
  submission: z.string(),
  index: count,
  suite: z.string(),
  name: z.string(),
  label: z.string().describe("The submitter's name for this build of the program"),
  programHash: z.string(),
  submittedAtMs: timeMs,
});
export type CaseId = z.infer<typeof CaseId>;

export const Change = z.enum(['frame', 'digest', 'program', 'atoll']);
export type Change = z.infer<typeof Change>;

export const FarmCase = CaseId.extend({
  state: z
    .enum(['passed', 'failed', 'ran', 'set-aside', 'cancelled'])
    .describe('"ran" until a client has collected the result and judged it'),
  reasons: z.array(z.string()).describe('Why it failed or did not run'),
  worker: z.string(),
  isCached: z.boolean(),
  wallTimeMs: count,
  build,
  runs: z
    .array(z.object({ id: FarmRunId, outcome: z.string(), digest: z.string(), frameHash: z.string() }))
    .describe('One for each console that left a run folder'),
  changes: z.array(Change).describe('Since the submission that it is compared with'),
  comparedWith: z.string().optional().describe('An earlier submission in which the case ran'),
});
export type FarmCase = z.infer<typeof FarmCase>;

export const Submission = z.object({
  id: z.string(),
  suite: z.string(),
  label: z.string(),
  submittedAtMs: timeMs,
  submitter: z.string(),
  build,
  caseCount: count,
  done: count,
  isCancelled: z.boolean(),
  tally: z.object({ passed: count, failed: count, cached: count }).optional().describe('Once a client has all results'),
});
export type Submission = z.infer<typeof Submission>;

export const Worker = z.object({
  name: z.string(),
  host: z.string(),
  build,
  net,
  slots: count,
  running: z.array(CaseId),
  done: count,
  startedAtMs: timeMs,
  isDraining: z.boolean(),
  trouble: z.string().describe('Why it takes no jobs, if so'),
});
export type Worker = z.infer<typeof Worker>;

export const Capacity = z.object({
  build,
  keepMs: count.describe('How long results last'),
  storedBytes: count,
  capacityBytes: count.describe('0 if there is no known limit'),
  workers: z.array(Worker),
  queues: z.array(
    z.object({ build, net, waiting: count, leased: count, workers: count.describe('That take its jobs') }),
  ),
  setAside: z.array(FarmCase),
});
export type Capacity = z.infer<typeof Capacity>;

export const Overview = Capacity.extend({ submissions: z.array(Submission).describe('The latest first') });
export type Overview = z.infer<typeof Overview>;

export const SubmissionDetail = z.object({
  submission: Submission,
  earlier: Submission.optional().describe("The suite's last complete submission before it"),
  cases: z.array(FarmCase).describe('Those that have a result, compared with the earlier submission'),
});
export type SubmissionDetail = z.infer<typeof SubmissionDetail>;

const firstChange = z.string().optional().describe('The first submission in which it changed');
export const History = z.object({
  cases: z.array(FarmCase).describe('The oldest first, each compared with the last before it that ran'),
  firstChange: z.object({ frame: firstChange, digest: firstChange }),
});
export type History = z.infer<typeof History>;

export const RunPair = z.object({ before: FarmRunId, after: FarmRunId });
export type RunPair = z.infer<typeof RunPair>;

export const Comparison = z.object({
  frame: z.object({
    pixels: count.optional().describe('How many differ; absent if the frames cannot be compared'),
    summary: z.string(),
  }),
  call: z.object({ id: count, before: z.string(), after: z.string() }).optional().describe('The first that differs'),
});
export type Comparison = z.infer<typeof Comparison>;
