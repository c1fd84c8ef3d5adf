import { gtv } from 'postchain-client-2';
import { expect, test } from 'vitest';
import { isOnlyReading } from '../../../main/postchain/readings.ts';

const [integer, text, any] = ['integer', 'text', 'gtv'].map((kind) => ({ kind }));
const list = (of) => ({ kind: 'list', of });
const point = { kind: 'struct', name: 'point' };
const structs = new Map([['point', ['x', 'y'].map((name) => ({ name, type: integer }))]]);
const isOnly = (args, ...types) =>
  isOnlyReading(args, { parameters: types.map((type, i) => ({ name: `p${i}`, type })) }, structs);

test('arguments that their parameters take in one shape only are unambiguous', () => {
  expect(isOnly([1, 'a'], integer, text)).toBe(true);
  expect(isOnly([[1, 2]], point)).toBe(true);
  expect(isOnly([[[1, 2]], null], list(point), { kind: 'nullable', of: list(text) })).toBe(true);
});

test.for([
  { hint: [1, 2], real: [[1, 2]], types: [point] },
  { hint: [1, 2], real: [[1, 2]], types: [any, integer] },
  { hint: [7, [1, 2]], real: [7, [[1, 2]]], types: [integer, any] },
  { hint: [7, []], real: [7, [[]]], types: [integer, list(list(integer))] },
  { hint: [7, ['k', 1]], real: [7, [{ k: 1 }]], types: [integer, list(any)] },
])('$hint is not proven where $real has its hash and fits too', ({ hint, real, types }) => {
  expect(gtv.gtvHash(hint, 1)).toEqual(gtv.gtvHash(real, 1));
  expect(isOnly(hint, ...types)).toBe(false);
});
