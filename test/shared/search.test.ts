import { expect, test } from 'vitest';
import { matchesWords } from '../../shared/search.ts';

test('a list is narrowed by the beginnings of words, in any order and case', () => {
  const finds = (typed) => matchesWords('Åsa’s savings · Economy chain D41AD8', typed);
  expect(['', ' ', 'eco SAV', 'åsa', '0xd41a'].filter(finds)).toHaveLength(5);
  expect(['avings', 'eco gold', '41ad'].filter(finds)).toEqual([]);
});

test('an id is found in the forms in which the window shows it', () => {
  const id = '0123456789ABCDEF'.repeat(4);
  const grouped = id.match(/.{8}/g).join(' ');
  const typed = [
    grouped,
    `0x${grouped} ann`,
    grouped.slice(0, 21),
    grouped.replaceAll(' ', '\n'),
    '012345…CDEF',
  ];
  expect(typed.filter((text) => matchesWords(`Ann ${id}`, text))).toEqual(typed);
  expect(matchesWords(id, grouped.replace(/F$/, '0'))).toBe(false);
});
