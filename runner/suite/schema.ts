// The form of a suite. docs/atoll.schema.json is generated from it.
import { z } from 'zod';
import { nearestNames } from '../faults/names';
import { runOptions, sameName, settingName, truthOf } from '../options/settings';

export const SUITE_VERSION = 1;

/** A suite has fields of its own for these, or cannot use them. */
const NOT_SETTINGS = ['sd', 'saves', 'input', 'fault', 'frames', 'duration', 'until', 'gdb', 'nats', 'air'];

export const OUTCOMES = ['exited', 'stopped', 'crashed', 'failed', 'timeout', 'deadlock'] as const;

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Field names may be in any letter case, with or without their dashes. */
function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const names = Object.keys(shape);
  const respell = (value: unknown): unknown => {
    if (!isMap(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => [names.find((name) => sameName(name, key)) ?? key, field]),
    );
  };
  const error = (issue: z.core.$ZodRawIssue): string | undefined =>
    issue.code === 'unrecognized_keys'
      ? `no such field; the nearest are ${nearestNames(issue.keys[0] ?? '', names).join(', ')}`
      : undefined;
  return z.preprocess(respell, z.strictObject(shape, { error }));
}

function oneOrMore<Item extends z.ZodType>(item: Item) {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item)).meta({ oneOrMore: true });
}

const scalar = z.union([z.string(), z.number(), z.boolean()], 'give text, a number, or true or false');
/** YAML reads `42` as a number even where text is meant. */
const text = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
  z.string(),
);
const flag = z.preprocess((value) => truthOf(value) ?? value, z.boolean());

function numeric<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => (typeof value === 'string' && /^\d/.test(value) ? Number(value) : value), schema);
}

const count = numeric(z.int().min(0));

const settingOptions = runOptions().filter((option) => !NOT_SETTINGS.includes(settingName(option)));

function eachSetting<Value extends z.ZodType>(value: Value) {
  return fields(
    Object.fromEntries(
      settingOptions.map((option) => [settingName(option), value.optional().describe(option.description)]),
    ),
  );
}

const Frame = fields({
  golden: text.describe('A PNG file'),
  screenshot: text.optional().describe('A screenshot that the input took; the last frame if absent'),
  tolerance: numeric(z.int().min(0).max(255)).default(0).describe('By how much a channel may differ'),
  pixels: count.default(0).describe('How many pixels may differ by more'),
  masks: z
    .array(fields({ x: count, y: count, width: count, height: count }))
    .default([])
    .describe('Areas to ignore'),
});

const File = fields({
  text: text.optional().describe('The whole content'),
  contains: oneOrMore(text).optional(),
  golden: text.optional().describe('A file with the same bytes'),
  absent: flag.optional(),
});

const Expectations = fields({
  outcome: oneOrMore(z.preprocess((value) => String(value).toLowerCase(), z.enum(OUTCOMES))).optional(),
  text: oneOrMore(text).optional().describe("Each is in the guest's output"),
  'no-text': oneOrMore(text).optional(),
  files: z.record(z.string(), File).optional().describe('By path on the SD card'),
  frames: oneOrMore(Frame).optional(),
  audio: fields({
    golden: text,
    tolerance: numeric(z.number().min(0).max(1)).default(0).describe('Of full scale'),
  }).optional(),
  ipc: fields({
    called: oneOrMore(text).optional().describe('Targets, as in fs.Write'),
    'not-called': oneOrMore(text).optional(),
    'no-leaks': flag.optional().describe('The program ends with every session and handle closed'),
    'all-implemented': flag.optional(),
  }).optional(),
});

const run = {
  program: text.optional(),
  args: oneOrMore(text).optional(),
  settings: eachSetting(z.union([scalar, z.array(scalar)], 'give a value, or a list of them'))
    .optional()
    .describe('Flags of atoll run'),
  sd: z
    .union([z.string(), z.record(z.string(), z.string())], 'give a folder, or files by their paths on the card')
    .optional(),
  saves: text.optional().describe('A folder of save data'),
  input: oneOrMore(text).optional().describe('Lines of an input script'),
  faults: oneOrMore(text).optional(),
  stop: fields({ frames: count.optional(), duration: text.optional(), until: text.optional() }).optional(),
  timeout: text.optional().describe('In wall time; 2m if absent'),
  expect: Expectations.optional(),
};
const matrix = eachSetting(z.array(scalar).min(1))
  .optional()
  .describe('Repeats the case for every combination of these settings');

const Case = fields({
  name: text,
  ...run,
  matrix,
  consoles: z
    .array(fields({ name: text, ...run }))
    .min(1)
    .max(8)
    .optional()
    .describe('They run at once, on one ldn air'),
});

export const Suite = fields({
  version: numeric(z.literal(SUITE_VERSION, `this Atoll reads version ${SUITE_VERSION}`)).optional(),
  defaults: fields({ ...run, matrix }).optional(),
  cases: z.array(Case).min(1),
});

export type RunFields = z.output<z.ZodObject<typeof run>>;
export type Expectations = z.output<typeof Expectations>;
export type FrameExpectation = z.output<typeof Frame>;
export type FileExpectation = z.output<typeof File>;

export function jsonSchema(): string {
  const schema = z.toJSONSchema(Suite, { reused: 'ref' });
  // The generator describes what parsing gives: always a list, and with the defaults filled in.
  const asWritten = (_: string, node: unknown): unknown => {
    if (!isMap(node)) return node;
    const { oneOrMore, ...rest } = node;
    if (isMap(node.properties) && Array.isArray(node.required)) {
      const { properties } = node;
      rest.required = node.required.filter(
        (name: string) => !(isMap(properties[name]) && 'default' in properties[name]),
      );
    }
    return oneOrMore
      ? { description: rest.description, anyOf: [rest.items, { type: 'array', items: rest.items }] }
      : rest;
  };
  return `${JSON.stringify({ title: 'An Atoll suite', ...schema }, asWritten, 2)}\n`;
}
