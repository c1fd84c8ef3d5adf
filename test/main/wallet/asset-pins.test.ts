import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openStore } from '../../../main/store/store.ts';
import { unshelve } from '../../releases/shelf.ts';
import { paired } from '../../support/bridge.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { HARBOUR, PLAY, PRACTICE, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
import { lying, ofAssets } from '../../support/false-answers.ts';
import { payoutSteps } from '../../support/payouts.ts';
import { walletOn } from '../../support/travelling-wallet.ts';
import { practiceWallet, STORE_WORKER, startWallet, temporaryFolder } from '../../support/wallet.ts';

const EIGHT = lying(ofAssets({ decimals: 8 }));
const CONTRADICTION = /A node says that \w+ has 8 decimals, but it had 6 when this wallet first saw it/;

test('a node that gives an asset other decimals stops a Send, a payout, a burn, the Console and an app', async () => {
  const { wallet, app, transaction } = await paired();
  const { call, from, chainRid, asset, shop } = wallet;
  const payout = payoutSteps(wallet, from, asset.id);
  wallet.intercept = EIGHT;
  await call('accounts.refresh');
  expect((await wallet.account(from)).balances).toEqual([{ asset, amount: 1_000_000_000n }]);

  await expect(wallet.draft(1n)).rejects.toThrow(CONTRADICTION);
  await expect(call('assets.burn', { account: from, assetId: asset.id, amount: 1n })).rejects.toThrow(
    CONTRADICTION,
  );
  const id = await payout.load(`recipient,amount\n${shop},1 PLAY`);
  expect(await payout.rows(id)).toMatchObject([{ payment: { amount: 1_000_000n } }]);
  await expect(payout.draft(id)).rejects.toThrow(CONTRADICTION);
  const line = `chr tx ft4.transfer 'x"${shop}"' 'x"${asset.id}"' 1L`;
  const { calls: operations } = await call('console.paste', { chainRid, line, from: '' });
  const order = { chainRid, operations, account: from.accountId, signers: [], keepFor: null };
  await expect(call('console.draft', order)).rejects.toThrow(CONTRADICTION);
  expect(await app.ask({ kind: 'sign', transaction })).toMatchObject({
    message: expect.stringMatching(CONTRADICTION),
  });

  wallet.intercept = undefined;
  await payout.sign(id);
  await expect.poll(() => wallet.holdings(from)).toEqual([999_000_000n]);
});

test.for([
  [{ symbol: 'GOLD' }, 'has the symbol GOLD, but it had PLAY'],
  [{ name: 'Gold' }, 'has the name “Gold”, but it had “Practice Token”'],
  [{ blockchain_rid: new Uint8Array(32) }, `has the issuer ${'0'.repeat(64)}`],
  [{ id: new Uint8Array(32), decimals: 8 }, 'has 8 decimals'],
])('so does any other change of its facts: %#', async ([facts, words]) => {
  const wallet = await practiceWallet();
  wallet.intercept = lying(ofAssets(facts));
  await expect(wallet.draft(1n)).rejects.toThrow(words);
});

test('a transfer between chains, a mint and an import stop too, whichever chain contradicts itself', async () => {
  const wallet = await walletOn([PRACTICE, WORKSHOP, HARBOUR]);
  const issue = (iid, issuance) => wallet.call('assets.issue', { chainRid: wallet.rid(iid), issuance });
  await wallet.call('keys.importHex', { kind: 'chromia', hex: wallet.sandbox.adminPrivateKey });
  await wallet.fund(HARBOUR);
  for (const iid of [HARBOUR, PRACTICE]) await wallet.call('assets.list', { chainRid: wallet.rid(iid) });
  const lieOn = (iid) => {
    wallet.intercept = (url, init, pass) => (url.includes(wallet.rid(iid)) ? EIGHT(url, init, pass) : pass());
  };
  for (const iid of [HARBOUR, PRACTICE]) {
    lieOn(iid);
    await expect(wallet.send(HARBOUR, PRACTICE, 1n, { assetId: TRIP })).rejects.toThrow(CONTRADICTION);
  }
  await expect(
    issue(PRACTICE, { kind: 'mint', to: wallet.accountId, assetId: PLAY, amount: 1n }),
  ).rejects.toThrow(CONTRADICTION);

  const inRegistration = (answer, name) =>
    name.endsWith('_registration') ? { ...answer, decimals: 8 } : answer;
  wallet.intercept = lying(inRegistration);
  await expect(
    issue(WORKSHOP, { kind: 'import', origin: wallet.rid(PRACTICE), assetId: PLAY }),
  ).rejects.toThrow(CONTRADICTION);
});

test('a proposal is neither made nor signed against a pin', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bo] = [await newWallet(), await newWallet()];
  const { pay } = await openAccount([ann, bo], 2);
  const { id } = await bo.open(await ann.save(await ann.propose(await pay(ann, 5n), [ann, bo])));
  const offered = await pay(ann, 6n);
  for (const wallet of [ann, bo]) wallet.intercept = EIGHT;
  await expect(ann.choose(offered, [ann, bo])).rejects.toThrow(CONTRADICTION);
  await expect(bo.call('proposals.sign', { id })).rejects.toThrow(CONTRADICTION);
});

test('a pin outlasts a restart and goes into a backup, also for an asset that no account holds', async () => {
  const wallet = await practiceWallet();
  const { chainRid } = wallet;
  await wallet.call('assets.list', { chainRid });
  wallet.picked = join(temporaryFolder(), 'mine.latchkey-backup');
  await wallet.call('backup.save', { password: 'long enough', passphrase: null });
  wallet.intercept = EIGHT;
  await wallet.restart();

  const other = await startWallet();
  await other.create();
  const [{ nodeUrls }] = await wallet.call('networks.list');
  const toFirst = (url, init) => fetch(url.replace(/^http:\/\/[^/]+/, nodeUrls[0]), init);
  other.intercept = (url, init) => EIGHT(url, init, () => toFirst(url, init));
  await other.call('backup.restore', {
    file: await other.pick(wallet.picked, 'backup'),
    password: 'long enough',
  });
  for (const each of [wallet, other]) {
    const { asset, told } = await each.call('assets.show', { chainRid, assetId: TRIP });
    expect([asset.decimals, told.decimals]).toEqual([6, 8]);
  }
});

test('after a wipe, the same id may be another asset', async () => {
  const wallet = await practiceWallet();
  wallet.intercept = EIGHT;
  await wallet.call('networks.resetSandbox');
  const { chainRid, asset } = wallet;
  expect(await wallet.call('assets.show', { chainRid, assetId: asset.id })).toMatchObject({
    asset: { decimals: 8 },
    told: null,
  });
});

test('the assets in the balances that 0.1.0 stored have been seen', async () => {
  const store = await openStore(unshelve('0.1.0', temporaryFolder())('data', 'wallet.db'), STORE_WORKER);
  const { rid: chainRid, genesis } = (await store.chains.list()).find(({ name }) => name === 'Practice');
  const pinned = await store.assetPins.find({ rid: chainRid, genesis }, [PLAY]);
  await store.close();
  expect(pinned).toEqual([
    { id: PLAY, name: 'Practice Token', symbol: 'PLAY', decimals: 6, issuer: chainRid },
  ]);
});

test('where the first sight was the lie, the user can accept what they were shown, and old sheets are void', async () => {
  const wallet = await practiceWallet();
  const { call, from, chainRid, shop } = wallet;
  const ofPlay = { chainRid, assetId: wallet.asset.id };
  const payout = payoutSteps(wallet, from, ofPlay.assetId);
  const id = await payout.load(`recipient,amount\n${shop},1`);
  wallet.intercept = EIGHT;
  const { told } = await call('assets.show', ofPlay);
  await expect(call('assets.acceptChange', { ...ofPlay, told: { ...told, decimals: 7 } })).rejects.toThrow(
    'no longer says',
  );

  await call('assets.acceptChange', { ...ofPlay, told });
  expect((await wallet.account(from)).balances).toEqual([{ asset: told, amount: 1_000_000_000n }]);
  expect(await wallet.movements(from)).toMatchObject([{ asset: told }]);
  expect((await wallet.reviewOf(await wallet.draft(100_000_000n))).effects[0].sentence).toMatch(
    /^Send 1\sPLAY/,
  );
  await expect(payout.draft(id)).rejects.toThrow('Load the sheet again');
});

test('on FT3, whose assets have a name alone, the name is pinned', async () => {
  const wallet = await practiceWallet();
  const [{ chains }] = await wallet.call('networks.list');
  const from = await wallet.register(chains.find(({ library }) => library === 'FT3').rid, wallet.key);
  await wallet.call('accounts.faucet', { account: from });
  const [{ asset }] = (await wallet.account(from)).balances;
  wallet.intercept = lying((answer, name) =>
    name === 'ft3.get_asset_by_id' ? { ...answer, name: 'GOLD' } : answer,
  );
  await expect(wallet.call('assets.burn', { account: from, assetId: asset.id, amount: 1n })).rejects.toThrow(
    'has the symbol GOLD, but it had PLAY',
  );
});
