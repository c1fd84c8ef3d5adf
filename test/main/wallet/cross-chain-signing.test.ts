import { expect, test } from 'vitest';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { toHex } from '../../../shared/bytes.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { HARBOUR, PRACTICE, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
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

test('a proposal to send to another chain has a day to arrive after its last day to be sent, and arrives', async () => {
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
  const request = await call('proposals.draft', { requestId, way: 0, signers, days: 7 });
  const review = await wallet.reviewOf(request);
  const start = review.operations.find(({ name }) => name === 'ft4.crosschain.init_transfer');
  expect(Number(start.args.at(-1))).toBe(review.deadline + DAY);

  const { id } = await wallet.approve(request);
  wallet.announced.length = 0;
  await call('keys.importHex', { hex: toHex(secret), kind: 'chromia' });
  expect(wallet.announced).toContain('proposals');
  await wallet.approve(await call('proposals.sign', { id }));
  await call('proposals.send', { id });
  await wallet.transferIs('arrived');
});

test('an EVM key sends to a chain without nop, a refused step is posted again, and the books name both chains', async () => {
  const lacking = { [PRACTICE]: /Standard/, [WORKSHOP]: /Iccf/ };
  const chains = practiceChainsOf().map((chain) => {
    const { gtx } = chain.configuration;
    const modules = gtx.modules.filter((module) => !lacking[chain.iid]?.test(module));
    return { ...chain, configuration: { ...chain.configuration, gtx: { ...gtx, modules } } };
  });
  const wallet = await walletOn([PRACTICE], { chains: [PRACTICE, WORKSHOP, HARBOUR], sandbox: { chains } });
  const { call, accounts } = wallet;
  await call('keys.importHex', { hex: '05'.repeat(32), kind: 'evm' });
  const { id: address } = (await call('keys.list')).keys.find(({ id }) => id !== wallet.key);
  accounts[HARBOUR] = await wallet.register(wallet.rid(HARBOUR), address);
  await faucet(wallet.sandbox, accounts[HARBOUR].accountId, HARBOUR);
  await expect(wallet.send(HARBOUR, WORKSHOP, TOKEN)).rejects.toThrow('Workshop takes no proofs');
  const sheet = { from: accounts[PRACTICE], source: { pasted: '' }, assetId: null, decimalMark: null };
  await expect(call('payouts.load', sheet)).rejects.toThrow('can have no deadline');

  wallet.intercept = (url, init, pass) =>
    isPost(url, init) && url.endsWith(wallet.rid(PRACTICE))
      ? Response.json({ error: 'Not now' }, { status: 400 })
      : pass();
  await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, TOKEN));
  const { txRid, opIndex } = await wallet.transferIs('held up');
  wallet.intercept = undefined;
  await call('crossChain.resume', { txRid, opIndex });
  await wallet.transferIs('arrived');

  await call('accounts.refresh');
  const [sender, recipient] = await Promise.all(
    [HARBOUR, PRACTICE].map((iid) => wallet.account(accounts[iid])),
  );
  const newest = (iid) => expect.poll(async () => (await wallet.movements(accounts[iid]))[0]);
  await newest(HARBOUR).toMatchObject({
    counterparty: { id: recipient.id, name: recipient.name },
    otherChain: { name: 'Practice' },
  });
  await newest(PRACTICE).toMatchObject({
    counterparty: { id: sender.id, name: sender.name },
    otherChain: { name: 'Harbour' },
  });
  const { rows } = await saved(wallet, 'activity.export', {
    account: accounts[PRACTICE],
    period: ALL_TIME,
    format: 'csv',
  });
  expect(rows).toMatchObject([{ counterparty: sender.name, counterparty_chain_rid: wallet.rid(HARBOUR) }]);
});
