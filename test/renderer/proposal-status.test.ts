import { expect, test } from 'vitest';
import { expiryText, proposalStatus } from '../../renderer/proposals/proposal-status.ts';

const until = (year) => ({
  ...{ state: 'complete', ahead: null, lastSignature: null },
  review: { deadline: new Date(year, 0, 31, 12).getTime() },
});

test.each([
  [2999, 'Fully signed', /^Expires 31 Jan 2999/],
  [2020, 'Past its deadline', /^Its deadline was 31 Jan 2020/],
])('an open proposal with a deadline in %i is “%s”', (year, label, expiry) => {
  expect(proposalStatus(until(year)).label).toBe(label);
  expect(expiryText(until(year))).toMatch(expiry);
});
