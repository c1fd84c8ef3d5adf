import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GtvTooDeepError, Int64 } from '../../../main/postchain/gtv/value.ts';
import { formatLiteral, previewLiteral } from '../../../main/postchain/literal/format.ts';
import { InvalidLiteralError, parseLiteral } from '../../../main/postchain/literal/parse.ts';
import { gtvValues, SEEDED } from '../../support/arbitraries.ts';

test.each([
  ['null', null],
  ['-12', -12],
  ['12L', 12n],
  ['9223372036854775807', new Int64(2n ** 63n - 1n)],
  ['-9223372036854775808', new Int64(-(2n ** 63n))],
  ['9223372036854775808L', 2n ** 63n],
  ['"å 😀"', 'å 😀'],
  [String.raw`"\"\\\b\t\n\f\r"`, '"\\\b\t\n\f\r'],
  [String.raw`"\u001B[2J\u202E\uDB40\uDC01"`, '\x1B[2J\u202E\u{E0001}'],
  ['x"0AFF"', Uint8Array.of(10, 255)],
  ['x""', new Uint8Array()],
  ['[]', []],
  ['[:]', {}],
  ['[1, [2L, "3"]]', [1, [2n, '3']]],
  ['["10": 1, "9": ["a": null]]', { 9: { a: null }, 10: 1 }],
])('%s is read and written', (literal, value) => {
  expect(parseLiteral(literal)).toStrictEqual(value);
  expect(formatLiteral(value)).toBe(literal);
});

test.each([
  ['true', 1],
  ['false', 0],
  ['-0', 0],
  ['0xFF', 255],
  ["'it\\'s'", "it's"],
  ["x'0a'", Uint8Array.of(10)],
  [' [ 1 ,\r\n\t2 , ] ', [1, 2]],
  ['[ "b" : 1 , "a" : 2 , ]', { a: 2, b: 1 }],
  ['[ : ]', {}],
])('%j is read too', (literal, value) => {
  expect(parseLiteral(literal)).toStrictEqual(value);
});

test.each([
  ['', 'expected a value, found the end (at character 1)'],
  ['Alice', 'text needs quotes'],
  ['1.5', 'GTV has no fractions'],
  ['1e3', 'a number is malformed'],
  ['9223372036854775808', 'add L to make it a big integer'],
  ['[1, "a]', 'this quote is never closed (at character 5)'],
  [String.raw`"C:\dir"`, 'an escape is unknown'],
  [String.raw`"\uD800"`, 'half of a surrogate pair'],
  ['x"ABC"', 'an even number of hex digits'],
  ['x"0G"', `expected a hex digit or ", found 'G'`],
  ['[1 2]', "expected a comma or ], found '2'"],
  ['[1,', 'expected a value, found the end'],
  ['[1: 2]', "a dict's key must be text"],
  ['["a": 1, "a": 2]', 'a dict repeats a key'],
  ['["a": 1, 2]', 'expected a colon'],
  ['[1, "a": 2]', "expected a comma or ], found ':'"],
  ['{"a": 1}', "expected a value, found '{'"],
  ['1 2', "expected the end, found '2'"],
  ['\x1B', "found '⟨U+001B⟩'"],
])('%j is refused: %s', (literal, cause) => {
  expect(() => parseLiteral(literal)).toThrow(InvalidLiteralError);
  expect(() => parseLiteral(literal)).toThrow(cause);
});

test('a literal may nest 256 deep and no deeper', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  expect(formatLiteral(parseLiteral(nested(256)))).toBe(nested(256));
  expect(() => parseLiteral(nested(257))).toThrow(GtvTooDeepError);
});

test('any value is written as one line of visible characters, which reads back as that value', () => {
  const holds = (value) => {
    const literal = formatLiteral(value);
    expect(literal).not.toMatch(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u);
    expect(parseLiteral(literal)).toEqual(value);
  };
  fc.assert(fc.property(gtvValues(), holds), SEEDED);
});

test.each([
  ['a text', 'a\n'.repeat(100), '"a\\na\\na\\n…'],
  ['bytes', new Uint8Array(100), 'x"00000000…'],
  ['an array', [[1, 'ab'], ...Array(100).fill(null)], '[[1, "ab"]…'],
  ['a dict', { key: 'a'.repeat(100), more: 1 }, '["key": "a…'],
  ['what is short enough', [1, 2, 34], '[1, 2, 34]'],
])('the preview of %s is the beginning of its literal', (_, value, preview) => {
  expect(previewLiteral(value, 10)).toBe(preview);
});
