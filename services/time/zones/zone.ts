// A zone's history, and its form in a guest's memory.
import { decodeText, encodeText, type Value } from '#horizon/binary/codec';
import { TimeResult } from '#horizon/results/time';
import { MAX_LOCAL_TYPES, MAX_TRANSITIONS, type TimeZoneRule } from '#horizon/sysmodules/time/calendar';

type Rule = Value<typeof TimeZoneRule>;

export interface LocalType {
  /** In seconds, east of Greenwich. */
  utcOffset: number;
  isDaylightSaving: boolean;
  abbreviation: string;
}

export interface Transition {
  time: number;
  type: LocalType;
}

export interface Zone {
  /** In force before the first transition. */
  initial: LocalType;
  transitions: Transition[];
  /** Whether the changes go on after the last transition, as they did 400 years earlier. */
  repeats: boolean;
}

export function typesOf({ initial, transitions }: Zone): LocalType[] {
  return [...new Set([initial, ...transitions.map(({ type }) => type)])];
}

export function toRule(zone: Zone): Rule {
  const types = typesOf(zone);
  const names = [...new Set(types.map(({ abbreviation }) => `${abbreviation}\0`))].join('');
  return {
    transitionCount: zone.transitions.length,
    typeCount: types.length,
    abbreviationBytes: names.length,
    repeatsForwards: zone.repeats,
    transitionTimes: zone.transitions.map(({ time }) => time),
    transitionTypes: zone.transitions.map(({ type }) => types.indexOf(type)),
    types: types.map((type) => ({ ...type, abbreviationIndex: names.indexOf(`${type.abbreviation}\0`) })),
    abbreviations: encodeText(names),
    defaultType: 0,
  };
}

export function fromRule(rule: Rule): Zone {
  const { transitionCount, typeCount } = rule;
  if (transitionCount < 0 || transitionCount > MAX_TRANSITIONS) throw TimeResult.OutOfRange;
  if (typeCount < 0 || typeCount > MAX_LOCAL_TYPES) throw TimeResult.OutOfRange;
  const types = rule.types.map(({ abbreviationIndex, ...type }) => ({
    ...type,
    abbreviation: decodeText(rule.abbreviations.subarray(abbreviationIndex)),
  }));
  const typeAt = (index = 0): LocalType => {
    const type = types[index];
    if (!type) throw TimeResult.OutOfRange;
    return type;
  };
  return {
    initial: typeAt(rule.defaultType),
    transitions: rule.transitionTimes
      .slice(0, transitionCount)
      .map((time, index) => ({ time, type: typeAt(rule.transitionTypes[index]) })),
    repeats: rule.repeatsForwards,
  };
}
