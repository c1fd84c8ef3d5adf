import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { systemAccount } from '../../../main/postchain/system-accounts.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { integer } from '../../../main/sandbox/dapp/types.ts';
import { stakingQueries } from '../../../main/sandbox/economy/queries.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { stakingScenarios } from '../../live/staking-scenarios.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { clientOf, testSandbox } from '../../support/sandbox.ts';
import { CHR, economyAdminOf, openStaker, stakerOf } from '../../support/staking.ts';
import { hurriedClock, practiceWallet, startWallet } from '../../support/wallet.ts';
import { economyTwin } from '../sandbox/economy-twin.ts';

const ECONOMY = 5;

describe("on the sandbox's twin of the recorded economy chain", () => {
  const clock = hurriedClock();
  let sandbox = null;
  beforeAll(async () => {
    sandbox = await startSandbox({ chains: [economyTwin()], now: clock.now });
  });
  afterAll(() => sandbox.close());

  stakingScenarios(() => ({ url: sandbox.url, chain: sandbox.chains[0].rid, clock, pause: 20 }));
});

async function economy() {
  const shared = await sharedChain({ iid: ECONOMY });
  const admin = await economyAdminOf(clientOf(shared.sandbox, ECONOMY));
  return { ...shared, admin, provider: await admin.addProvider(), wallet: await shared.newWallet() };
}

async function withStaker() {
  const chain = await economy();
  const staker = await openStaker(chain.wallet, chain.chainRid, chain.admin, chain.wallet.key);
  chain.clock.skip(50_000);
  return { ...chain, staker };
}

test('the same stake is a repeat while it is pending, once it has landed, and on another computer', async () => {
  const { wallet, staker, provider, sandbox, chainRid, clock } = await withStaker();
  const hold = sandbox.holdBlocks(ECONOMY);
  const txRid = await wallet.approve(await staker.add(7n * CHR, provider));
  await wallet.reaches(txRid, 'waiting');
  expect(await wallet.codesOf(await staker.add(7n * CHR, provider))).toContain('both-may-land');
  hold.release();
  await wallet.reaches(txRid, 'confirmed');

  // The provider is no longer named, so the bytes differ.
  expect((await wallet.reviewOf(await staker.add(7n * CHR, provider))).warnings).toEqual([
    {
      code: 'paid-before',
      severity: 'danger',
      message: expect.stringContaining('staked the same amount on'),
    },
  ]);
  expect(await wallet.codesOf(await staker.add(8n * CHR))).toEqual([]);

  const other = await startWallet({ clock });
  await other.call('vault.create', { passphrase: null });
  await other.call('keys.importPhrase', {
    phrase: wallet.words.join(' '),
    chrOnly: false,
    bip39Passphrase: '',
  });
  await other.call('networks.addChain', { url: sandbox.url, chain: chainRid, name: 'Shared' });
  const { warnings } = await other.reviewOf(await stakerOf(other, staker.account).add(7n * CHR));
  expect(warnings.map(({ code }) => code)).toEqual(['paid-before']);
});

test('nothing is added to a stake while its withdrawal is on the way to a block, or by the word of a node that is behind', async () => {
  const { wallet, staker, provider, sandbox } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  const old = new Map();
  const isTip = (url, { body }) =>
    /\/blocks\/\w+\?limit=1$/.test(url) || Buffer.from(body ?? '').includes('last_block_info');
  const hold = sandbox.holdBlocks(ECONOMY);
  wallet.intercept = async (url, init, pass) => {
    const response = await pass();
    if (isTip(url, init) && !old.has(url))
      old.set(url, [await response.clone().bytes(), { headers: response.headers }]);
    return response;
  };
  const txRid = await wallet.approve(await staker.withdraw());
  await wallet.reaches(txRid, 'waiting');
  await expect(staker.add(1n)).rejects.toThrow('still under way');

  hold.release();
  await wallet.reaches(txRid, 'confirmed');
  wallet.intercept = (url, init, pass) =>
    isTip(url, init) && old.has(url) ? new Response(...old.get(url)) : pass();
  await expect(staker.add(1n)).rejects.toMatchObject({ name: 'NodeBehindError' });
});

/** As the Console, `latchkey tx` and an app have it: the bare operation, which no feature has planned. */
async function bareStake(wallet, { chainRid, accountId: account }) {
  const line = 'chr tx staking_deposit_native 5 null';
  const { calls: operations } = await wallet.call('console.paste', { chainRid, line, from: '' });
  return wallet.call('console.draft', { chainRid, operations, account, signers: [], keepFor: null });
}

test('a bare stake waits for a withdrawal that is under way, and then is a danger', async () => {
  const { wallet, staker, provider, sandbox } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  const hold = sandbox.holdBlocks(ECONOMY);
  const txRid = await wallet.approve(await staker.withdraw());
  await expect(bareStake(wallet, staker.account)).rejects.toThrow('still under way');
  await wallet.reaches(txRid, 'waiting');
  hold.release();
  await wallet.reaches(txRid, 'confirmed');
  expect(await wallet.codesOf(await bareStake(wallet, staker.account))).toEqual(['ends-delegation']);
});

test('a withdrawal that lands while a stake is reviewed brings a new review, which keeps the provider', async () => {
  const { wallet, staker, provider } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  const adding = await staker.add(2n * CHR);
  await wallet.confirm(await staker.withdraw());
  await expect(wallet.approve(adding)).rejects.toThrow('changed while your last review was open');
  await wallet.confirm(adding);
  expect((await staker.show()).stake).toMatchObject({
    parts: [{ amount: 9n * CHR, provider, withdrawalAt: null }],
    change: null,
  });
});

test('the review of an addition tells of a coming change of provider', async () => {
  const { wallet, staker, provider, admin } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  await wallet.confirm(await staker.delegate(await admin.addProvider()));
  expect((await wallet.reviewOf(await staker.add(CHR))).effects[0].details).toContainEqual(
    expect.objectContaining({ label: 'Then', value: expect.stringContaining('changes to “Live”') }),
  );
});

test("a transfer to the chain's staking deposit is a danger, also for one who has staked", async () => {
  const { wallet, staker, provider, chainRid, admin } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  await expect.poll(staker.titles).toContain('Staked');
  const payment = {
    from: staker.account,
    to: systemAccount(chainRid, 'DEPOSIT'),
    assetId: admin.assetId,
    amount: CHR,
  };
  expect((await wallet.reviewOf(await wallet.call('payments.draft', payment))).warnings).toMatchObject([
    { code: 'system-recipient', severity: 'danger' },
  ]);
});

test('hidden CHR is still free to stake', async () => {
  const { wallet, staker, chainRid, admin } = await withStaker();
  await wallet.call('assets.setHidden', { chainRid, assetId: admin.assetId, hidden: true });
  expect(await wallet.account(staker.account)).toMatchObject({ balances: [], freeToStake: 100_000n * CHR });
});

test('a stake follows its account to a new main key, and shows after a restart with no node', async () => {
  const { wallet, staker, provider } = await withStaker();
  await wallet.confirm(await staker.add(7n * CHR, provider));
  const descriptor = soleOwner(await wallet.newKey('evm'));
  await wallet.confirm(
    await wallet.call('access.change', {
      account: staker.account,
      change: { kind: 'replaceMain', descriptor },
    }),
  );
  await wallet.confirm(await staker.add(2n * CHR));
  await expect.poll(staker.home).toMatchObject({ staked: 9n * CHR });

  wallet.intercept = () => Promise.reject(new TypeError('fetch failed'));
  await wallet.restart();
  expect(await staker.home()).toMatchObject({ staked: 9n * CHR });
});

test('an account that requires memos is told why it cannot stake', async () => {
  const { wallet, staker, provider } = await withStaker();
  const demand = await wallet.call('payments.setMemoDemand', { account: staker.account, demands: true });
  expect(await wallet.codesOf(demand)).toEqual(['memos-stop-staking']);
  await wallet.confirm(demand);
  await expect(staker.add(CHR, provider)).rejects.toThrow('requires memos cannot stake');
});

test('staking from a joint account is a proposal, which the other owner reads in words', async () => {
  const { wallet: ann, newWallet, chainRid, admin, provider } = await economy();
  const ben = await newWallet();
  const way = { kind: 'fee', assetId: admin.assetId };
  const application = { signers: [ben.key, ann.key], required: 2, way, login: null };
  const { account } = await ann.call('registration.start', { chainRid, application });
  await admin.pay(account.accountId, 110n * CHR);
  const opening = await ann.propose(await ann.call('registration.finish', { account }));
  await ann.open(await ben.cosign(await ann.save(opening)));
  await ann.send(opening);

  const staker = stakerOf(ann, account);
  const id = await ann.propose(await staker.add(40n * CHR, provider), [ann, ben]);
  const { id: bens } = await ben.open(await ann.save(id));
  const signing = await ben.call('proposals.sign', { id: bens });
  expect((await ben.reviewOf(signing)).effects).toMatchObject([{ sentence: 'Stake 40 pCHR with “Live”' }]);
  await ben.approve(signing);
  await ben.send(bens);
  await expect.poll(staker.home).toEqual({ free: 60n * CHR, staked: 40n * CHR });
});

const withAmount = new Module('economy_chain');
withAmount.operation('staking_request_withdrawal', { amount: integer }, () => {});

test.for(
  Object.entries({
    'an operation has another parameter': (modules) => [...modules, withAmount],
    'only the directory still calls it the economy chain': (modules) =>
      modules.filter((each) => each !== stakingQueries),
  }),
)('where %s, the wallet says that the chain has changed, and offers nothing', async ([, change]) => {
  const chain = practiceChainsOf().find(({ iid }) => iid === ECONOMY);
  const sandbox = await testSandbox({ chains: [{ ...chain, modules: change(chain.modules) }] });
  const wallet = await startWallet();
  await wallet.create();
  await wallet.call('networks.addDirectory', { name: 'Later', nodes: sandbox.url });
  const admin = await economyAdminOf(clientOf(sandbox, ECONOMY));
  const staker = await openStaker(wallet, chain.rid, admin, await wallet.newKey());

  expect((await wallet.account(staker.account)).stake).toEqual({ kind: 'changed' });
  await expect(staker.add(CHR)).rejects.toThrow('Staking on this chain has changed');
  await expect(staker.show()).rejects.toThrow('Staking on this chain has changed');
});

test("a dapp's chain has no staking", async () => {
  const wallet = await practiceWallet();
  expect((await wallet.account(wallet.from)).stake).toBeNull();
  await expect(stakerOf(wallet, wallet.from).withdraw()).rejects.toThrow('This chain has no staking');
});
