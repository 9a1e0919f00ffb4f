// TARGET,ACTION[,WHEN...], as docs/faults.md describes it.
import { InvalidArgumentError } from 'commander';
import { actionName } from '#horizon/ipc/faults';
import { namedResults } from '#horizon/result';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { FaultRule } from '#proto/faults';
import { UsageError } from '../errors';
import { duration, integer } from '../options/values';
import { findName, requireName, RuleError } from './names';
import { parseTarget } from './target';

type Action = FaultRule['action'];

const MAX_U32 = 2 ** 32 - 1;
const DISPLAYED_MODULE_BASE = 2000;
const MODULE_COUNT = 512;
const DESCRIPTION_COUNT = 8192;

/** As 2002-0030, as a number, as fs.PathNotFound, or as PathNotFound if that is one result's name or the target's. */
export function parseResult(text: string, target: string): number {
  const [, module, description] = /^(\d{4})-(\d{4})$/.exec(text)?.map(Number) ?? [];
  if (module !== undefined && description !== undefined) {
    const code = module - DISPLAYED_MODULE_BASE + description * MODULE_COUNT;
    const isValid =
      module >= DISPLAYED_MODULE_BASE &&
      module < DISPLAYED_MODULE_BASE + MODULE_COUNT &&
      description < DESCRIPTION_COUNT;
    if (!isValid || code === 0) throw new RuleError(`${text} is not the code of a failure`);
    return code;
  }
  if (/^\d/.test(text)) return integer(1, MAX_U32)(text);
  const codes = new Map(namedResults().map(({ name = '', code }) => [name, code]));
  const names = [...codes.keys()];
  const sameEnding = names.filter((name) => name.toLowerCase().endsWith(`.${text.toLowerCase()}`));
  const own = findName(`${target === 'svc' ? 'kernel' : target}.${text}`, names);
  if (!own && sameEnding.length > 1) throw new RuleError(`${text} may be ${sameEnding.join(' or ')}`);
  return codes.get(own ?? sameEnding[0] ?? requireName(text, names, 'result')) ?? 0;
}

function parseErrno(text: string): number {
  if (/^\d/.test(text)) return integer(1, MAX_U32 >>> 1)(text);
  return Errno[requireName(text, Object.keys(Errno), 'errno') as keyof typeof Errno].code;
}

const ACTIONS_WITH_VALUES: Record<string, (value: string, target: string) => Action> = {
  error: (value, target) => ({ $case: 'error', value: parseResult(value, target) }),
  errno: (value) => ({ $case: 'errno', value: parseErrno(value) }),
  delay: (value) => ({ $case: 'delayNs', value: duration(value) }),
  truncate: (value) => ({ $case: 'truncate', value: integer(0, MAX_U32)(value) }),
};
const BARE_ACTIONS = ['hang', 'corrupt', 'close', 'crash'] as const;

function split(setting: string): [key: string, value: string | undefined] {
  const [key = '', ...value] = setting.split('=');
  return [key.trim(), value.length > 0 ? value.join('=').trim() : undefined];
}

function parseAction(text: string, target: string): Action {
  const [typed, value] = split(text);
  const name = requireName(typed, [...Object.keys(ACTIONS_WITH_VALUES), ...BARE_ACTIONS], 'action');
  const withValue = ACTIONS_WITH_VALUES[name];
  if (Boolean(withValue) !== Boolean(value)) throw new RuleError(`${name} ${withValue ? 'needs a' : 'takes no'} value`);
  return withValue?.(value ?? '', target) ?? { $case: name as (typeof BARE_ACTIONS)[number], value: {} };
}

const CONDITIONS: Record<string, (value: string) => Partial<FaultRule>> = {
  when(value) {
    const [, from = '', onwards, to] = /^(\d+)(?:(\+)|\.\.(\d+))?$/.exec(value) ?? [];
    const [first, last] = [Number(from), Number(to ?? from)];
    if (!(first >= 1 && last >= first && last <= MAX_U32))
      throw new RuleError('when counts calls from 1, as in 3, 3+ or 2..5');
    return { first, last: onwards ? 0 : last };
  },
  after: (value) => ({ afterNs: duration(value) }),
  chance(value) {
    const chance = Number(value);
    if (!(chance > 0 && chance <= 1)) throw new RuleError('chance is above 0 and at most 1');
    return { chance };
  },
};

function parse(text: string, allowsAnyPort: boolean): FaultRule {
  const [targetText = '', actionText, ...conditions] = text.split(',').map((part) => part.trim());
  if (!actionText) throw new RuleError('give a target and an action, as in fs.Write,error=2002-0030');
  const { admits, ...target } = parseTarget(targetText, allowsAnyPort);
  const rule = FaultRule.create({ ...target, text, first: 1, action: parseAction(actionText, target.target) });
  if (!admits(actionName(rule.action)))
    throw new RuleError(`${actionName(rule.action)} cannot be done to ${targetText}`);
  const seen = new Set<string>();
  for (const [typed, value = ''] of conditions.map(split)) {
    const key = requireName(typed, Object.keys(CONDITIONS), 'condition');
    if (seen.has(key)) throw new RuleError(`${key} is given twice`);
    seen.add(key);
    Object.assign(rule, CONDITIONS[key]?.(value));
  }
  return rule;
}

export function parseFault(text: string, { allowsAnyPort = false } = {}): FaultRule {
  try {
    return parse(text, allowsAnyPort);
  } catch (error) {
    if (!(error instanceof RuleError || error instanceof InvalidArgumentError)) throw error;
    throw new UsageError(`in the fault ${text}: ${error.message}`);
  }
}
