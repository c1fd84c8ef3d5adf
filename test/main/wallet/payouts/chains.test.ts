import { expect, test } from 'vitest';
import { ft3Wallet } from '../../../support/ft3.ts';
import { payoutSteps } from '../../../support/payouts.ts';

test('an FT3 account pays a sheet of two transactions, in whole units and only to accounts that exist', async () => {
  const wallet = await ft3Wallet();
  const { from, other, assetId } = wallet;
  const { load, rows, sign, comesTo } = payoutSteps(wallet, from, assetId);
  const flawed = await load(`${other.accountId}\t1.5\n${'AB'.repeat(32)}\t1`);
  expect((await rows(flawed)).map(({ problem }) => problem)).toEqual(
    [/decimal|whole/, /No account on this chain/].map((cause) => expect.stringMatching(cause)),
  );

  const id = await load(Array(51).fill(`${other.accountId}\t2`).join('\n'));
  await sign(id);
  await comesTo(id, { paid: 51 });
  await wallet.call('accounts.refresh');
  expect([await wallet.holdings(from), await wallet.holdings(other)]).toEqual([[898n], [102n]]);
});
