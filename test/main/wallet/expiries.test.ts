import { expect, test } from 'vitest';
import { findExpiries } from '../../../main/wallet/attention/findings.ts';

test.each([
  ['a dapp’s login', 'single', ['T'], []],
  ['someone else’s key that manages the account', 'single', ['A', 'T'], [1000]],
  ['others who spend together', 'multi', ['T'], [1000]],
])('the ends that are listed for %s', async (_, kind, flags, listed) => {
  const rules = [{ variable: 'block_time', operator: 'le', value: 1000n }];
  const tokens = { descriptors: async () => [{ kind, signers: ['02AB'], flags, rules }], access: {} };
  expect((await findExpiries(tokens, 'CD', [], [])).map(({ until }) => until)).toEqual(listed);
});
