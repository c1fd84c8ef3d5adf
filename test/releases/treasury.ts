// A second wallet on the shelf, with what is stored since 0.2.0. The two halves put in, and expect, the same values.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { addDays, dayOf } from '../../shared/schedule.ts';
import { DAPP, http, pairedApp, withBridge } from '../support/bridge.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { payoutSteps } from '../support/payouts.ts';
import { pairedBrowser } from '../support/site.ts';
import { CHR, economyAdminOf, openStaker } from '../support/staking.ts';
import { asMember, createTeam, enrol, openTogether, ownCopyOf, teamOf } from '../support/teams.ts';
import { thiefWith } from '../support/thief.ts';
import { hurriedClock, practiceWallet, startWallet, temporaryFolder } from '../support/wallet.ts';

const TOKEN = 1_000_000n;
const PAYMENT = {
  kind: 'command',
  command: { name: 'send', id: 'rent', amount: '5', asset: 'PLAY', to: 'Practice shop' },
};

export async function keepTreasury(kept) {
  const ann = asMember(await practiceWallet({ ownRids: true }), 'Ann');
  const { call, clock, chainRid, from, asset, shop } = ann;
  const [{ nodeUrls, chains }] = await call('networks.list');

  const folder = temporaryFolder();
  await createTeam(ann, { folder: await ann.pick(folder, 'folder') });
  const [bob, cat] = await Promise.all(
    ['Bob', 'Cat'].map(async (name) => {
      const wallet = await startWallet({ clock });
      await wallet.create();
      await wallet.call('networks.addChain', { url: nodeUrls[0], chain: chainRid, name: 'Shared' });
      return asMember(Object.assign(wallet, { key: (await wallet.call('keys.list')).keys[0].id }), name);
    }),
  );
  await enrol(ann, [bob, cat], folder);
  const joint = await openTogether([bob, cat, ann], chainRid, 2);
  await call('accounts.refresh');
  await call('accounts.faucet', { account: joint });

  const payouts = payoutSteps(ann, from, asset.id);
  const payoutId = await payouts.load(`name,account,amount\nDora,${shop},3`);
  await payouts.sign(payoutId);
  await payouts.comesTo(payoutId, { paid: 1 });
  const firstDay = addDays(dayOf(clock.now()), 30);
  await call('payouts.savePayroll', { payoutId, name: 'Wages', interval: 'month', firstDay });

  const economy = chains.find(({ name }) => name === 'Economy').rid;
  const admin = await economyAdminOf(new ChainClient({ nodeUrls, chainRid: economy }));
  const staker = await openStaker(ann, economy, admin, ann.key);
  await ann.confirm(await staker.add(40n * CHR, await admin.addProvider()));

  const leaked = await ann.newKey();
  await ann.register(chainRid, leaked);
  await ann.newPhrase();
  await ann.approve(await call('rescue.request', { leaked: [leaked] }));
  await expect.poll(() => call('rescue.steps', { purpose: 'rescue' })).toMatchObject([{ state: 'done' }]);

  await withBridge(ann);
  await (await pairedBrowser(ann)).visit().connect([await ann.newKey('evm')]);
  const program = await pairedApp(ann, { origin: null, mayRead: true, accounts: [from] });
  await Promise.all([program.ask(PAYMENT), ann.yes()]);

  const secret = await call('keys.revealKey', { id: ann.key, passphrase: null });
  const client = new ChainClient({ nodeUrls, chainRid });
  await thiefWith(secret, { client, accountId: from.accountId }).pay(shop, asset.id, 2n * TOKEN);
  await expect.poll(() => call('alarms.list')).toHaveLength(1);

  // Bob's signature is in the shared folder, and has not reached Ann.
  const payment = await call('payments.draft', {
    from: joint,
    to: shop,
    assetId: asset.id,
    amount: 60n * TOKEN,
  });
  const proposal = await ann.proposeToTeam(payment, { title: 'Lease' });
  await bob.sees(proposal, { canSign: true });
  await ownCopyOf(folder, ann);
  await bob.sign(proposal);
  await cat.sees(proposal, { state: 'collecting', canSign: false });
  await Promise.all([ann, bob, cat].map((wallet) => wallet.close()));

  cpSync(ann.dataFolder, join(kept, 'data'), { recursive: true });
  cpSync(folder, join(kept, 'shared'), { recursive: true });
  const outside = { time: clock.now(), keychain: [...ann.keychain.items], token: program.token };
  writeFileSync(join(kept, 'outside.json'), JSON.stringify({ ...outside, from, joint, leaked, proposal }));
}

export async function checkTreasury(kept) {
  const { time, keychain, token, from, joint, leaked, proposal } = JSON.parse(
    readFileSync(join(kept, 'outside.json'), 'utf8'),
  );
  const clock = hurriedClock();
  clock.skip(time - Date.now());
  const world = { clock, keychain: new MemoryStore(keychain), ownRids: true };
  const ann = asMember(await startWallet({ dataFolder: join(kept, 'data'), ...world }), 'Ann');
  const { call } = ann;

  expect(await call('payouts.payrolls')).toMatchObject([{ name: 'Wages' }]);
  expect(await call('sites.list')).toMatchObject([{ origin: DAPP }]);
  expect(await call('alarms.list')).toHaveLength(1);
  expect((await call('keys.list')).keys.filter(({ isLeaked }) => isLeaked)).toMatchObject([{ id: leaked }]);
  const stakes = (await call('accounts.list')).flatMap(({ stake }) => stake?.parts ?? []);
  expect(stakes).toMatchObject([{ amount: 40n * CHR }]);

  const { url } = await call('bridge.status');
  const authorization = `Bearer ${token}`;
  const { id } = (await http(url, 'POST', 'requests', { authorization, body: PAYMENT })).body;
  await expect
    .poll(async () => (await http(url, 'GET', `requests/${id}`, { authorization })).body)
    .toMatchObject({ result: { state: 'confirmed' } });

  const team = await teamOf(ann);
  expect(team.members.map(({ name }) => name).sort()).toEqual(['Ann', 'Bob', 'Cat']);
  await call('teams.setFolder', { id: team.id, folder: await ann.pick(join(kept, 'shared'), 'folder') });
  await ann.sign(proposal);
  await expect.poll(() => ann.holdings(joint)).toEqual([940n * TOKEN]);
  expect(await ann.holdings(from)).toEqual([990n * TOKEN]);
}
