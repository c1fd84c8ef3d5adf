import { expect, test } from 'vitest';
import { matchesWords } from '../../renderer/ui/matching.ts';

test('a list is narrowed by the beginnings of words, in any order and case', () => {
  const finds = (typed) => matchesWords('Åsa’s savings · Economy chain D41AD8', typed);
  expect(['', ' ', 'eco SAV', 'åsa', '0xd41a'].filter(finds)).toHaveLength(5);
  expect(['avings', 'eco gold', '41ad'].filter(finds)).toEqual([]);
});
