import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { decodeTransaction, transactionRid } from '../../../main/postchain/transaction.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { sendAs } from '../../support/admin.ts';
import { paired } from '../../support/bridge.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { isPost, payoutSteps } from '../../support/payouts.ts';
import { practiceWallet, startWallet } from '../../support/wallet.ts';

test('a proposal that opens an account of EVM signers is confirmed for one whose copy lacks a signature', async () => {
  const { newWallet, chainRid } = await sharedChain({ kind: 'evm' });
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const application = { signers: [ann.key, bob.key], required: 2, way: { kind: 'open' }, login: null };
  const id = await ann.propose(await ann.call('registration.start', { chainRid, application }));
  await bob.cosign(await ann.save(id));
  expect(await ann.proposal(id)).toMatchObject({ state: 'collecting' });

  await bob.send(id);
  await ann.sees(id, { state: 'confirmed' });
});

test('a key rotation ends the proposals of the old keys, and frees a payout’s rows', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { from, to, asset, pay, paid } = await openAccount([ann, bob], 2);
  const complete = async (offered) => {
    const id = await ann.propose(offered, [ann, bob]);
    await ann.open(await bob.cosign(await ann.save(id)));
    return id;
  };
  const { load, draft, comesTo } = payoutSteps(ann, from, asset.id);
  const payout = await load(`${to},2`);
  const old = [await complete(await pay(ann, 1n)), await complete(await draft(payout))];
  const descriptor = { kind: 'single', signers: [ann.key], required: 1, flags: ['A', 'T'], rules: [] };
  const change = { kind: 'replaceMain', descriptor };
  const rotation = await complete(await ann.call('access.change', { account: from, change }));
  for (const id of old) expect(await bob.proposal(id)).toMatchObject({ state: 'complete' });

  await ann.send(rotation);
  for (const wallet of [ann, bob]) for (const id of old) await wallet.sees(id, { state: 'stale' });
  await bob.sees(rotation, { state: 'confirmed' });
  await bob.paste(await ann.text(old[0]));
  await bob.sees(old[0], { state: 'stale' });
  await comesTo(payout, { failed: 1 });
  await ann.approve(await draft(payout));
  await comesTo(payout, { paid: 1 });
  expect(await paid()).toEqual([2_000_000n]);
});

/** Ends when the watcher has looked at a proposal twice, and so has stored what it saw the first time, or has ended it. */
async function watched(wallet, id) {
  const { digest } = await wallet.proposal(id);
  const looks = () => wallet.requests.filter(({ url }) => url.endsWith(`${digest}/status`)).length;
  await expect.poll(async () => looks() > 1 || !(await wallet.proposal(id)).canSign).toBe(true);
  return wallet.proposal(id);
}

test('a proposal stays open for a co-signer whose node has yet to hear of the keys that it needs', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { pay } = await openAccount([ann, bob], 2);
  const file = await ann.save(await ann.propose(await pay(ann, 1n), [ann, bob]));
  bob.intercept = (_, init, pass) =>
    Buffer.from(init.body ?? '').includes('get_account_auth_descriptors')
      ? new Response(encodeGtv([]), { headers: { 'content-type': 'application/octet-stream' } })
      : pass();
  const { id } = await bob.open(file);
  expect(await watched(bob, id)).toMatchObject({ state: 'collecting', canSign: true });
});

test('a proposal that gives a used-up key the same uses again is not taken for done', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { from, pay } = await openAccount([ann, bob], 2);
  const rules = [{ variable: 'op_count', operator: 'le', value: 1n }];
  const descriptor = { kind: 'single', signers: [ann.key], required: 1, flags: ['T'], rules };
  const grant = async () => {
    const offered = await ann.call('access.change', { account: from, change: { kind: 'add', descriptor } });
    return ann.save(await ann.propose(offered, [ann, bob]));
  };
  await ann.send((await ann.open(await bob.cosign(await grant()))).id);
  await ann.confirm(await pay(ann, 1n));

  const { id } = await bob.open(await grant());
  expect(await watched(bob, id)).toMatchObject({ state: 'collecting', canSign: true });
  await bob.cosign(await bob.save(id));
  await bob.send(id);
  await ann.sees(id, { state: 'confirmed' });
});

test('an app is told the transaction that is in a block, when another carried its EVM signature', async () => {
  const { wallet, app, transaction } = await paired({ kind: 'evm' });
  const posted = Promise.withResolvers();
  wallet.intercept = (url, init, pass) => {
    if (!isPost(url, init)) return pass();
    posted.resolve(decodeTransaction(init.body));
    return Promise.reject(new TypeError('fetch failed'));
  };
  const ticket = await app.begin({ kind: 'send', transaction });
  await wallet.yes();
  const client = new ChainClient({ nodeUrls: wallet.nodeUrl, chainRid: wallet.chainRid });
  const carrier = await sendAs(client, [], ...(await posted.promise).operations.slice(0, 2));

  const told = await app.answerTo(ticket);
  expect(told.txRid).toBe(carrier);
  expect(transactionRid(decodeTransaction(fromHex(told.transaction)), 1)).toBe(carrier);
});

test('a wallet runs only the background work that is started, and a payment needs only its own', async () => {
  const full = await practiceWallet();
  const { dataFolder, keychain, clock, from, shop, asset } = full;
  await full.close();
  const closed = await startWallet({ dataFolder, keychain, clock, tasks: [] });
  const request = await closed.call('payments.draft', { from, to: shop, assetId: asset.id, amount: 1n });
  const txRid = await closed.approve(request);
  await closed.call('accounts.refresh');
  expect(closed.requests.filter(({ url, body }) => body && url.includes('/tx/'))).toEqual([]);
  await closed.close();

  const partly = await startWallet({ dataFolder, keychain, clock, tasks: ['transactions'] });
  await partly.reaches(txRid, 'confirmed');
  expect(await partly.holdings(from)).toEqual([1_000_000_000n]);
});
