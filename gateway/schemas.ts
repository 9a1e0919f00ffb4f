// The API's messages. They validate requests, make /openapi.json, and give the page its types.
import { z } from 'zod';

export const count = z.number().int().nonnegative();
const timeNs = z.number().nonnegative().describe('Guest time in nanoseconds');
const queryNumber = z.coerce.number().nonnegative();

export const Problem = z.object({ error: z.string() });
export const Done = z.unknown().describe('An empty object');

export const FarmRunId = z
  .string()
  .regex(/^[\w-]{1,64}\.\d{1,9}\.\d{1,3}$/, "must be the id of one of a case's runs, as SUBMISSION.CASE.CONSOLE");
export const RunChoice = z.object({
  farmRun: FarmRunId.optional().describe("On a farm: the id of one of a case's runs"),
});
export type RunChoice = z.infer<typeof RunChoice>;

export const MARKS = ['failed', 'deferred', 'unimplemented', 'injected'] as const;

export const CallFilter = z.object({
  service: z.string().optional().describe('A sysmodule or a port'),
  caller: z.string().optional().describe('Such as "thread 1", or a sysmodule'),
  result: z.enum(['success', ...MARKS]).optional(),
  text: z
    .string()
    .max(200)
    .optional()
    .describe(
      `Part of a call's names, result or messages; or the value of a field, as in 4096, 0x1000 or "size: 4096"`,
    ),
});
export type CallFilter = z.infer<typeof CallFilter>;

export const CallQuery = CallFilter.extend({
  ...RunChoice.shape,
  offset: queryNumber.int().default(0),
  limit: queryNumber.int().max(1000).default(100),
  at: queryNumber.optional().describe('Start at the first call from this guest time on, in place of offset'),
  id: queryNumber.optional().describe('The same, from the call with this id on'),
  last: z.stringbool().default(false).describe('Give the last calls'),
});
export type CallQuery = z.infer<typeof CallQuery>;

export const CallRow = z.object({
  id: count,
  timeNs,
  caller: z.string(),
  sysmodule: z.string(),
  port: z.string(),
  interface: z.string(),
  command: z.string(),
  nested: z.string().optional().describe('The ioctl or binder transaction that the command carries'),
  input: z.string(),
  output: z.string(),
  result: z.string().optional().describe('Absent while there is no reply'),
  latencyNs: count.optional(),
  marks: z.array(z.enum(MARKS)),
});
export type CallRow = z.infer<typeof CallRow>;

export const CallPage = z.object({ total: count, offset: count, calls: z.array(CallRow) });
export type CallPage = z.infer<typeof CallPage>;

const RawMessage = z.object({
  data: z.string().describe('The data words, in hexadecimal'),
  buffers: z.array(z.object({ name: z.string(), hex: z.string(), size: count })),
  handles: z.array(z.string()),
});
export type RawMessage = z.infer<typeof RawMessage>;

export const CallDetail = CallRow.extend({
  session: count,
  fault: z.string().optional().describe('The rule that fired on it'),
  suggestedFault: z.string().optional().describe('A rule that makes calls like it fail'),
  occurrence: count.describe(
    'Which call of its command it is, from 1, as `when=` counts in a rule that a run starts with',
  ),
  inputFields: z.record(z.string(), z.unknown()),
  outputFields: z.record(z.string(), z.unknown()),
  request: RawMessage.optional(),
  reply: RawMessage.optional(),
});
export type CallDetail = z.infer<typeof CallDetail>;

export const TimelineQuery = RunChoice.extend({
  from: queryNumber.default(0),
  to: queryNumber.optional(),
  buckets: queryNumber.int().min(1).max(1000).default(200),
});

const series = z.array(z.number());
export const Timeline = z.object({
  fromNs: timeNs,
  toNs: timeNs,
  lanes: z.array(z.object({ name: z.string(), role: z.enum(['caller', 'server']), calls: series, failures: series })),
  callsPerSecond: series,
  worstLatencyNs: series,
  frames: series,
  thumbnails: z.array(timeNs),
});
export type Timeline = z.infer<typeof Timeline>;

export const OutputQuery = RunChoice.extend({
  to: queryNumber.optional(),
  limit: queryNumber.int().max(5000).default(1000),
});
export const Output = z.object({ omitted: count, lines: z.array(z.object({ timeNs, text: z.string() })) });
export type Output = z.infer<typeof Output>;

export const Coverage = z.array(
  z.object({
    module: z.string(),
    interface: z.string(),
    id: z.number(),
    name: z.string(),
    support: z.string(),
    note: z.string().optional(),
    calls: count.optional().describe('In this run; absent for what is not traced'),
  }),
);
export type Coverage = z.infer<typeof Coverage>;

export const Process = z.object({
  name: z.string(),
  isSysmodule: z.boolean(),
  state: z.enum(['running', 'dead', 'ended']),
  pid: count,
  restarts: count,
  residentBytes: count.optional(),
});
export type Process = z.infer<typeof Process>;

export const Run = z.object({
  key: z.string().describe('Differs from run to run'),
  program: z.string(),
  folder: z.string(),
  isLive: z.boolean(),
  isPaused: z.boolean(),
  isRealTime: z.boolean(),
  timeNs,
  frames: count,
  calls: count,
  lines: count.describe('Of output'),
  traceSize: count.describe('Grows whenever the calls or the output do'),
  files: z.array(z.string()).describe('Those that /api/files has'),
  hasSound: z.boolean(),
  ending: z.object({ outcome: z.string(), cause: z.string(), detail: z.string(), digest: z.string() }).optional(),
  warnings: z.array(z.string()),
  services: z.array(z.string()),
  callers: z.array(z.string()),
  traffic: z.array(z.object({ from: z.string(), to: z.string(), calls: count })),
  threads: z.array(z.object({ id: count, processId: count, state: z.string(), location: z.string() })),
  handles: z.array(z.object({ processId: count, handle: count, object: z.string() })),
  leaks: z.array(z.string()),
  faults: z.array(z.object({ rule: z.string(), matched: count, fired: count, isRemoved: z.boolean() })),
  unimplemented: z.array(z.string()),
});
export type Run = z.infer<typeof Run>;

export const State = z.object({
  acceptsRuns: z.boolean(),
  hasFarm: z.boolean(),
  maxUploadSize: count,
  processes: z.array(Process),
  run: Run.optional(),
});
export type State = z.infer<typeof State>;

export type Topic = 'state' | 'screen' | 'sound';

/** A message of /api/streams/state. */
export interface StateEvent {
  state: State;
  /** How many messages viewers have been too slow for. */
  dropped: number;
}
