import fc from 'fast-check';
import { integer } from '../../main/postchain/gtv/value.ts';

export const SEEDED = { seed: 20240415, numRuns: 300 };

export const anyText = fc.string({ unit: 'binary', maxLength: 12 });
// Lengths of 128 and 256 change the form of a length.
const anyBytes = fc.oneof(fc.uint8Array(), fc.uint8Array({ minLength: 120, maxLength: 260 }));

/** Small containers come often, since the hash versions differ only on an array of one. */
export function gtvValues({
  integers = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(integer),
  keys = fc.oneof(anyText, fc.constantFrom('9', '10', '__proto__')),
} = {}) {
  const leaf = fc.oneof(fc.constant(null), anyText, anyBytes, fc.integer(), integers, fc.bigInt());
  const sorted = (entries) => Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      leaf,
      fc.tuple(tie('value')),
      fc.array(tie('value'), { maxLength: 7 }),
      fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map(sorted),
    ),
  })).value;
}
