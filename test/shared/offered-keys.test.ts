import { expect, test } from 'vitest';
import { offeredKeys } from '../../shared/offered-keys.ts';

test('a leaked key and a login are never offered, and a phrase without accounts comes last', () => {
  const key = (phraseId, accounts, more = {}) => ({
    id: phraseId,
    origin: { kind: 'derived', phraseId },
    accounts,
    ...more,
  });
  const { keys, phraseId } = offeredKeys({
    phrases: [{ id: 'leaked', isLeaked: true }, { id: 'abandoned' }, { id: 'new' }],
    keys: [
      key('leaked', 1, { isLeaked: true }),
      key('abandoned', 0),
      key('login', 1, { origin: { kind: 'login' } }),
      key('new', 5),
    ],
  });
  expect([keys.map(({ id }) => id), phraseId]).toEqual([['new', 'abandoned'], 'new']);
});
