import { expect, test } from 'vitest';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { lying, ofKeys } from '../../support/false-answers.ts';
import { treasury } from '../../support/payouts.ts';
import { practiceWallet } from '../../support/wallet.ts';

const CLAIM = { code: 'claimed-account', severity: 'danger' };

async function withPayee(kind) {
  const wallet = await practiceWallet();
  const signer = await wallet.newKey(kind);
  const { accountId: payee } = await wallet.register(wallet.chainRid, signer);
  const find = () => wallet.call('payments.findRecipient', { from: wallet.from, typed: signer });
  return { wallet, signer, payee, find };
}

test.for(['chromia', 'evm'])(
  'an account that a %s key does not derive is a danger, in Send and in its review',
  async (kind) => {
    const { wallet, signer, payee, find } = await withPayee(kind);
    const { from, shop, asset } = wallet;
    const warningsOf = async (to) =>
      (
        await wallet.reviewOf(
          await wallet.call('payments.draft', { from, to, signer, assetId: asset.id, amount: 1n }),
        )
      ).warnings;
    expect([await find(), await warningsOf(payee)]).toMatchObject([
      [{ id: payee, signer, warnings: [] }],
      [],
    ]);

    wallet.intercept = lying(ofKeys(shop));
    expect(await find()).toMatchObject([{ id: shop, warnings: [CLAIM] }]);
    expect(await warningsOf(shop)).toMatchObject([{ ...CLAIM, message: expect.stringContaining(shop) }]);
  },
);

test('such an account is not saved as a contact, watched, imported or paid from a sheet', async () => {
  const {
    wallet,
    from,
    ids: [payee, thief],
    ...payout
  } = await treasury({ payees: 2 });
  const { call } = wallet;
  const { chainRid } = from;
  const key = Buffer.from(publicKeyOf(new Uint8Array(32).fill(1)));
  const signer = key.toString('hex');
  const contacts = await call('contacts.list');
  for (const [ids, words] of [
    [[thief], `A node claims that this public key belongs to the account ${thief}`],
    [[payee, thief], `several accounts: ${payee}, ${thief}`],
  ]) {
    wallet.intercept = (url, init, pass) =>
      Buffer.from(init.body ?? '').includes(key) ? lying(ofKeys(...ids))(url, init, pass) : pass();
    const named = { chainRid, who: signer, name: 'Ada' };
    await expect(call('accounts.watch', named)).rejects.toThrow(`belongs to the account ${thief}`);
    const problem = expect.stringContaining(words);
    const source = { pasted: `name,account\nAda,${signer}` };
    const { added } = await call('contacts.preview', { chainRid, source });
    expect(added.map(({ accountId }) => accountId)).toEqual(ids.filter((id) => id === payee));
    expect(await payout.rows(await payout.load(`recipient,amount\n${signer},1`))).toMatchObject([
      { payment: null, problem },
    ]);
  }
  expect(await call('contacts.list')).toEqual(contacts);

  wallet.intercept = undefined;
  await call('contacts.save', { chainRid, who: signer, name: 'Ada' });
  expect(await call('contacts.list')).toContainEqual({ chainRid, accountId: payee, name: 'Ada' });
});

test("an account that a node gives for one of the wallet's own keys is a claim too, to receive into and to pay", async () => {
  const wallet = await practiceWallet();
  const { call, from, shop } = wallet;
  wallet.intercept = lying(ofKeys(from.accountId, shop));
  await call('accounts.refresh');
  const isClaim = (account) => call('accounts.isClaim', { account });
  expect([await isClaim(from), await isClaim({ ...from, accountId: shop })]).toEqual([false, true]);
  expect(await call('payments.findRecipient', { from, typed: shop })).toMatchObject([{ warnings: [CLAIM] }]);
  expect((await wallet.reviewOf(await wallet.draft(1n))).warnings).toMatchObject([CLAIM]);
});
