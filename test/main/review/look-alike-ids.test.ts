import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { lookAlikeFinder } from '../../../main/review/look-alike-ids.ts';

const idOf = (seed) => hash('sha256', seed).toUpperCase();
const ids = (name, length) => Array.from({ length }, (_, i) => idOf(`${name} ${i}`));
const changed = (id, places) =>
  [...id].map((digit, i) => (places.includes(i) ? (digit === '0' ? '1' : '0') : digit)).join('');

/** Shares exactly so many digits at the start and at the end. */
function impostor(id, start, end) {
  const middle = Array.from({ length: id.length - start - end }, (_, i) => start + i);
  return changed(id, middle);
}

test.for([
  [1, 50_000, 6],
  [8000, 8000, 8],
  [50_000, 50_000, 10],
])(
  'among %i new recipients and %i known ids, chance gives no alarm and %i end digits give one',
  ([rows, size, digits]) => {
    const [known, recipients] = [ids('known', size), ids('new', rows)];
    const find = lookAlikeFinder(new Set(known), recipients);
    expect(recipients.filter(find)).toEqual([]);
    for (let start = 0; start <= digits; start++) {
      const victim = known[start];
      expect(find(impostor(victim, start, digits - start))).toBe(victim);
    }
    expect(find(impostor(known[0], 3, digits - 4))).toBeUndefined();
  },
);

test('one impostor among 50,000 recipients who were paid before is found by six digits', () => {
  const known = ids('known', 50_000);
  const poisoned = impostor(known[7], 3, 3);
  expect(lookAlikeFinder(new Set(known), known.with(7, poisoned))(poisoned)).toBe(known[7]);
});

test.for([64, 40])('eight slips in an id of %i digits are found wherever they are', (length) => {
  const known = ids('known', 2000).map((id) => id.slice(0, length));
  const mistyped = known.map((id) => {
    const inside = [...hash('sha256', id, 'buffer').subarray(0, 6)].map((byte) => byte % length);
    return changed(id, [0, length - 1, ...inside]);
  });
  expect(mistyped.map(lookAlikeFinder(new Set(known), mistyped))).toEqual(known);
});

test('the known ids are gone through a fixed number of times, however many are looked up', () => {
  const passesFor = (rows) => {
    const known = new Set(ids('known', 100));
    let passes = 0;
    known[Symbol.iterator] = () => ++passes && known.values();
    ids('new', rows).forEach(lookAlikeFinder(known));
    return passes;
  };
  expect(passesFor(5000)).toBe(passesFor(50));
});
