import { afterEach, expect, test, vi } from 'vitest';
import { MILLISECOND } from '#horizon/time';
import { Clock } from '../threads/clock';
import { Pace } from './pace';

afterEach(() => vi.restoreAllMocks());

test('real time holds a guest that is ahead, and makes up only a little lost time', () => {
  const wall = vi.spyOn(performance, 'now');
  const clock = new Clock();
  const pace = new Pace(clock, true);
  const mustWaitAt = (guestMs: number, wallMs: number) => {
    clock.now = guestMs * MILLISECOND;
    wall.mockReturnValue(wallMs);
    return pace.mustWait;
  };
  expect([mustWaitAt(0, 500), mustWaitAt(16, 501), mustWaitAt(16, 516)]).toEqual([false, true, false]);
  expect([mustWaitAt(32, 9000), mustWaitAt(64, 9000), mustWaitAt(200, 9000)]).toEqual([false, false, true]);
  pace.change({ isRealTime: false });
  expect(mustWaitAt(5000, 9000)).toBe(false);
});
