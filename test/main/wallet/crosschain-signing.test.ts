import { expect, test } from 'vitest';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { toHex } from '../../../shared/bytes.ts';
import { HARBOUR, PRACTICE, TRIP } from '../../support/crossing.ts';
import { isPost } from '../../support/payouts.ts';
import { faucet } from '../../support/sandbox.ts';
import { DAY, TOKEN, walletOn } from '../../support/travelling-wallet.ts';

test('sending to another chain again, while the first may still land, warns of both', async () => {
  const wallet = await walletOn([HARBOUR, PRACTICE]);
  await wallet.fund(HARBOUR);
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Promise.reject(new TypeError('fetch failed')) : pass();
  await wallet.approve(await wallet.send(HARBOUR, PRACTICE, TOKEN));
  const codesOf = async (amount) =>
    (await wallet.reviewOf(await wallet.send(HARBOUR, PRACTICE, amount))).warnings.map(({ code }) => code);
  expect(await codesOf(TOKEN)).toContain('both-may-land');
  expect(await codesOf(2n * TOKEN)).not.toContain('both-may-land');
});

test('a proposal to send to another chain has a day to arrive after its last day to be sent', async () => {
  const wallet = await walletOn([HARBOUR, PRACTICE]);
  const { call, key } = wallet;
  const chainRid = wallet.rid(HARBOUR);
  const secret = Buffer.alloc(32, 4);
  const partner = toHex(publicKeyOf(secret));
  const signers = [key, partner];
  await call('keys.importHex', { hex: toHex(secret), kind: 'chromia' });
  const application = { signers, required: 2, way: { kind: 'open' }, login: null };
  await wallet.confirm(await call('registration.start', { chainRid, application }));
  await call('accounts.refresh');
  const { id: accountId } = (await call('accounts.list')).find(({ keys }) => keys.includes(partner));
  await faucet(wallet.sandbox, accountId, HARBOUR);
  await call('keys.remove', { id: partner, passphrase: null });

  const { requestId } = await call('payments.draft', {
    from: { chainRid, accountId },
    toChain: wallet.rid(PRACTICE),
    to: wallet.accountId,
    assetId: TRIP,
    amount: TOKEN,
  });
  const review = await wallet.reviewOf(
    await call('proposals.draft', { requestId, way: 0, signers, days: 7 }),
  );
  const start = review.operations.find(({ name }) => name === 'ft4.crosschain.init_transfer');
  expect(Number(start.args.at(-1))).toBe(review.deadline + DAY);
});
