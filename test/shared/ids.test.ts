import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { equalBytes, fromHex, fromTypedHex, InvalidHexError, toHex } from '../../shared/bytes.ts';
import { AccountId, ChainRid, SignerId, shortId, signerKind } from '../../shared/ids.ts';

describe('hex', () => {
  test("is written and read as Node's Buffer does it", () => {
    const agrees = fc.property(fc.uint8Array({ size: 'medium' }), (bytes) => {
      const hex = Buffer.from(bytes).toString('hex');
      expect([toHex(bytes), fromHex(hex), fromHex(hex.toUpperCase())]).toEqual([
        hex.toUpperCase(),
        bytes,
        bytes,
      ]);
    });
    fc.assert(agrees, { seed: 1 });
  });

  test.each([
    '0aFf',
    '0x0aff',
    '0X0AFF',
    'x"0AFF"',
    "x'0aff'",
    'X“0aff”',
    '"0x0aff"',
    ' 0a ff\r\n',
    '\uFEFF0a\u200B\u00A0ff',
  ])('is taken when typed as %j', (typed) => expect(fromTypedHex(typed)).toEqual(Uint8Array.of(10, 255)));

  test.each([
    ['0x0af', 'There are 3 hex digits'],
    ['0aOf', 'Character 3 is not a hex digit'],
    ['0\u0430ff', 'Character 2 is not a hex digit'],
    ['0AFF12…9F00', 'Character 7 is not a hex digit'],
    ['x"0aff', 'Character 1 is not a hex digit'],
    ['0x0a 0xff', 'Character 4 is not a hex digit'],
  ])('is refused when typed as %j: %s', (typed, reason) => {
    expect(() => fromTypedHex(typed)).toThrow(InvalidHexError);
    expect(() => fromTypedHex(typed)).toThrow(reason);
  });
});

test('bytes are equal only in length and content alike', () => {
  const others = [Buffer.of(1, 2), Uint8Array.of(1, 3), Uint8Array.of(1), Uint8Array.of(1, 2, 0)];
  expect(others.map((other) => equalBytes(Uint8Array.of(1, 2), other))).toEqual([true, false, false, false]);
});

describe('an id', () => {
  test('has one spelling, whether it comes as bytes or as hex in either case', () => {
    const given = [new Uint8Array(32).fill(0xab), Buffer.alloc(32, 0xab), 'aB'.repeat(32)];
    expect(given.map((id) => ChainRid.parse(id))).toEqual(Array(3).fill('AB'.repeat(32)));
  });

  test.each([
    ['a chain', ChainRid, [32]],
    ['a signer', SignerId, [20, 33]],
    ['an account', AccountId, [0, 20, 31, 32, 33, 65, 1024]],
  ])('of %s has only the lengths that a chain takes', (_, kind, taken) => {
    const lengths = [0, 20, 31, 32, 33, 65, 1024, 1025];
    expect(lengths.filter((length) => kind.safeParse(new Uint8Array(length)).success)).toEqual(taken);
  });

  test.each(['ABC', 'AB\n', '0xAB', 'GG', 12, null])('is not %j', (value) => {
    expect(AccountId.safeParse(value).success).toBe(false);
  });

  test('of a signer tells a key from an address by its length', () => {
    expect(['02'.repeat(33), '02'.repeat(20)].map(signerKind)).toEqual(['chromia', 'evm']);
  });

  test('is shortened only if that makes it shorter', () => {
    expect(['0123456789ABCDEF', '0123456789AB'].map(shortId)).toEqual(['012345…CDEF', '0123456789AB']);
  });
});
