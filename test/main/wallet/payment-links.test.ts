import { expect, test } from 'vitest';
import { sharedChain } from '../../support/cosigners.ts';
import { practiceWallet } from '../../support/wallet.ts';

test('the review of a payment says that a link asked for it', async () => {
  const { call, reviewOf, from, shop, asset } = await practiceWallet();
  const request = await call('payments.draft', {
    from,
    to: shop,
    assetId: asset.id,
    amount: 1n,
    byLink: true,
  });
  expect((await reviewOf(request)).warnings).toMatchObject([{ code: 'by-link' }]);
});

test('from a joint account, the offer of a proposal says so', async () => {
  const chain = await sharedChain();
  const [ann, bob] = await Promise.all([chain.newWallet(), chain.newWallet()]);
  const { from, to, asset } = await chain.openAccount([ann, bob], 2);
  const { offer } = await ann.call('payments.draft', {
    from,
    to,
    assetId: asset.id,
    amount: 1n,
    byLink: true,
  });
  expect(offer.warnings[0].message).toMatch(/^A link asked for this payment/);
});
