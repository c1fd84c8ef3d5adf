import { expect, test } from 'vitest';
import * as z from 'zod';
import { describeMismatch } from '../../../main/postchain/mismatch.ts';
import { ABORT_EARLY } from '../../../main/postchain/shapes.ts';
import { parseOperation, unaskedChain } from '../../../main/review/known-operations.ts';
import { toFailure } from '../../../shared/errors.ts';
import { startWallet } from '../../support/wallet.ts';

test.each([
  ['it must be a whole number', z.int(), 1.5],
  ['it must be at most 5', z.int().max(5), 6],
  ['it must have exactly 2 characters', z.string().length(2), 'abc'],
  ['it must be in or out', z.enum(['in', 'out']), 'up'],
  ['it does not have the right form', z.union([z.int(), z.null()]), 'a'],
  ['it has a field that is not known', z.strictObject({}), { secret: 1 }],
  ['rows.0.id is missing', z.object({ rows: z.array(z.object({ id: z.string() })) }), { rows: [{}] }],
  ['part 2 of item 1 must be text', z.array(z.array(z.string())), [['a', 1]]],
])('a mismatch is told as "%s"', (words, shape, value) => {
  expect(describeMismatch(shape.safeParse(value, ABORT_EARLY).error)).toBe(words);
});

test("an operation's arguments are counted from 1", () => {
  const transfer = { name: 'ft4.transfer', args: [new Uint8Array(32), new Uint8Array(32), 0n] };
  expect(() => parseOperation(transfer, unaskedChain('11'.repeat(32)))).toThrow(
    '(argument 3 must be more than 0)',
  );
});

test('a call from the window is refused in a sentence', async () => {
  const wallet = await startWallet();
  await expect(
    wallet.call('keys.derive', { phraseId: '00'.repeat(8), kind: 'evm', index: -1 }),
  ).rejects.toThrow(/^The index must be at least 0\.$/);
  await expect(wallet.call('keys.rename', { id: '00'.repeat(20), name: ' ' })).rejects.toThrow(
    /^Enter a name\.$/,
  );
});

test("zod's own error is never shown", () => {
  expect(toFailure(z.int().safeParse('a').error).message).toMatch(/a value does not have the right form\.$/);
});
