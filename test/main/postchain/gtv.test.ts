import { describe, expect, test } from 'vitest';
import { decodeGtv, InvalidGtvError } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { GtvTooDeepError, Int64, InvalidGtvValueError, integer } from '../../../main/postchain/gtv/value.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { recording } from '../../support/recordings.ts';

function fromTyped({ type, value }) {
  const readers = {
    null: () => null,
    string: () => value,
    bytes: () => fromHex(value),
    integer: () => integer(BigInt(value)),
    bigInteger: () => BigInt(value),
    array: () => value.map(fromTyped),
    dict: () => Object.fromEntries(value.map(([key, item]) => [key, fromTyped(item)])),
  };
  return readers[type]();
}

const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);

describe("a real node's vectors", () => {
  test.each(recording('gtv-vectors'))('$name encodes, decodes and hashes alike', (vector) => {
    const value = fromTyped(vector.value);
    expect(toHex(encodeGtv(value))).toBe(vector.derHex.toUpperCase());
    expect(decodeGtv(fromHex(vector.derHex))).toEqual(value);
    expect(toHex(merkleHash(value, 1))).toBe(vector.hashV1.toUpperCase());
    expect(toHex(merkleHash(value, 2))).toBe(vector.hashV2.toUpperCase());
  });

  test.each(recording('gtv-decoding'))('$name is refused', ({ derHex }) => {
    expect(() => decodeGtv(fromHex(derHex))).toThrow(InvalidGtvError);
  });
});

test.each([
  ['a null with content', 'A003050100'],
  ['an inner element of the wrong type', 'A303040101'],
  ['an inner element shorter than its tag', 'A30402010100'],
  ['a negative integer with a redundant byte', 'A3040202FF80'],
  ['a long length with a leading zero', `A1820083048180${'00'.repeat(128)}`],
  ['a length past the end of its parent', 'A5073005A304020101'],
  ['a pair with a third member', 'A410300E300C0C0161A0020500A003050000'],
])('%s is refused', (_, hex) => {
  expect(() => decodeGtv(fromHex(hex))).toThrow(InvalidGtvError);
});

test('an integer and a big integer of one value stay apart', () => {
  expect(decodeGtv(fromHex('A303020105'))).toBe(5);
  expect(decodeGtv(fromHex('A603020105'))).toBe(5n);
  expect(decodeGtv(fromHex('A30A02087FFFFFFFFFFFFFFF'))).toStrictEqual(new Int64(2n ** 63n - 1n));
});

test('a byte order mark and a replacement character are text like any other', () => {
  expect(decodeGtv(fromHex('A2080C06EFBBBFEFBFBD'))).toBe('\uFEFF\uFFFD');
});

test('booleans, maps and values that convert themselves are taken', () => {
  const price = new (class {
    toGtv = () => new Map([['a', true]]);
  })();
  expect(toHex(encodeGtv(price))).toBe('A40C300A30080C0161A303020101');
});

test.each([[1.5], [2 ** 53], [Number.NaN], [undefined], [new Date(0)], ['\uD800'], [new Map([[1, 2]])]])(
  '%s cannot be encoded',
  (value) => {
    expect(() => encodeGtv([value])).toThrow(InvalidGtvValueError);
  },
);

test('a value may nest 256 deep and no deeper', () => {
  const deepest = encodeGtv(nested(256));
  expect(decodeGtv(deepest)).toEqual(nested(256));
  expect(() => encodeGtv(nested(257))).toThrow(GtvTooDeepError);
  expect(() => merkleHash(nested(257), 2)).toThrow(GtvTooDeepError);

  const length = (size) => `82${size.toString(16).padStart(4, '0')}`;
  const wrapped = `A5${length(deepest.length + 4)}30${length(deepest.length)}${toHex(deepest)}`;
  expect(() => decodeGtv(fromHex(wrapped))).toThrow(GtvTooDeepError);
});

test('a hash needs its version', () => {
  expect(() => merkleHash(1, undefined)).toThrow('version undefined is unknown');
});
