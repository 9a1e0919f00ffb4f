import { expect, test } from 'vitest';
import { localSecondsIn } from './local-time';

test.each([
  ['UTC', '2024-07-01T12:00:00.9Z', '2024-07-01T12:00:00'],
  ['Europe/London', '2024-01-01T12:00:00Z', '2024-01-01T12:00:00'],
  ['Europe/Berlin', '2024-07-01T12:00:00Z', '2024-07-01T14:00:00'],
  ['America/St_Johns', '2024-01-01T01:00:00Z', '2023-12-31T21:30:00'],
])('in %s, %s is %s', (zone, date, local) => {
  expect(localSecondsIn(zone)(Date.parse(date))).toBe(Date.parse(`${local}Z`) / 1000);
});
