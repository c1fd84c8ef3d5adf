import { afterEach, expect, test, vi } from 'vitest';
import { HALF_TYPED, isUnfinished, periodOf } from '../../renderer/activity/days.ts';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['America/Santiago', '2031-04-05', '2031-04-05T00:00-03:00', '2031-04-06T00:00-04:00'],
  ['America/Santiago', '2031-04-06', '2031-04-06T00:00-04:00', '2031-04-07T00:00-04:00'],
  ['America/Santiago', '2031-09-07', '2031-09-07T01:00-03:00', '2031-09-08T00:00-03:00'],
  ['America/Havana', '2031-11-02', '2031-11-02T00:00-04:00', '2031-11-03T00:00-05:00'],
  ['Europe/Stockholm', '2031-12-31', '2031-12-31T00:00+01:00', '2032-01-01T00:00+01:00'],
])('in %s, %s lasts from %s until just before %s', (zone, day, start, next) => {
  vi.stubEnv('TZ', zone);
  expect(periodOf({ first: day, last: day })).toEqual({
    from: Date.parse(start),
    until: Date.parse(next) - 1,
  });
});

test('a day is unfinished until its year has four digits, and an empty one is open', () => {
  expect([HALF_TYPED, '0031-04-05', '20311-04-05', '2031-04-05', ''].map(isUnfinished)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(periodOf({ first: '', last: '' })).toEqual({ from: null, until: null });
});
