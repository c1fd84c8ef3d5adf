// Uses this version for a while, and shelves all that it stored. opening.test.ts holds later versions to it.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { masterSeedOf } from '../../main/vault/derivation.ts';
import manifest from '../../package.json' with { type: 'json' };
import { newUser, record } from '../main/relay/users.ts';
import { relayWallet, text } from '../main/relay/wallet.ts';
import { pairedApp, withBridge } from '../support/bridge.ts';
import { makeCluster } from '../support/cluster.ts';
import { payoutSteps } from '../support/payouts.ts';
import { ABANDON, keyByEthers, LEGAL } from '../support/phrases.ts';
import { temporaryFolder } from '../support/wallet.ts';
import { BACKUP_PASSWORD, folderOf, IMPORTED_KEY, PASSPHRASE, shelve } from './shelf.ts';
import { keepTreasury } from './treasury.ts';

const TOKEN = 1_000_000n;
const DAY = 86_400_000;

test(`what ${manifest.version} stores is kept`, async () => {
  expect(existsSync(folderOf(manifest.version)), 'What a release stored is never made anew.').toBe(false);
  const kept = temporaryFolder();
  const relaySet = await runRelay(kept);
  const wallet = await relayWallet(undefined, { passphrase: PASSPHRASE });
  const save = (file, name, input) => {
    wallet.picked = join(kept, file);
    return wallet.call(name, input);
  };

  await wallet.importSet(relaySet);
  await useRelays(wallet, save);
  const token = await useChains(wallet, save);
  await save('backup.latchkey-backup', 'backup.save', { password: BACKUP_PASSWORD, passphrase: PASSPHRASE });
  await wallet.close();

  cpSync(wallet.dataFolder, join(kept, 'data'), { recursive: true });
  const outside = { time: wallet.clock.now(), keychain: [...wallet.keychain.items], token };
  writeFileSync(join(kept, 'outside.json'), JSON.stringify(outside));
  await keepTreasury(join(kept, 'treasury'));
  shelve(kept, manifest.version);
});

async function runRelay(kept) {
  const cluster = await makeCluster({ relays: 1 });
  onTestFinished(() => cluster.close());
  await cluster.start();
  const user = newUser(cluster.set, { seed: masterSeedOf(Buffer.from(ABANDON)) });
  await user.write([record('posts', 'First'), record('posts', 'Second')]);
  await user.remove([record('posts', 'First')]);
  await cluster.stop(...cluster.names);
  cpSync(cluster.folder, join(kept, 'relays'), { recursive: true });
  return cluster.set;
}

async function useRelays(wallet, save) {
  const { id } = await wallet.commit(
    wallet.draftBatch(text('posts', 'For all', true), text('diary', 'For me'), text('drafts', 'For nobody')),
  );
  await wallet.commit(wallet.draftRemoval('drafts'));
  await save('relay-receipt.json', 'relayBroadcasts.saveReceipt', { id });
}

/** Leaves the account 982 PLAY, and three things under way. Gives a paired app's token. */
async function useChains(wallet, save) {
  const { call } = wallet;
  await call('settings.update', { theme: 'dark', lockAfterMinutes: 60 });
  await call('networks.setEnabled', { id: 'sandbox', enabled: true });
  const [{ chains }] = await call('networks.list');
  const [chainRid, toChain] = ['Practice', 'Harbour'].map((name) => chains.find((c) => c.name === name).rid);
  const key = keyByEthers(ABANDON, 'chromia', 0).id;
  await call('keys.rename', { id: key, name: 'Main key' });
  await wallet.newKey('evm');
  await call('keys.importHex', { hex: IMPORTED_KEY, kind: 'chromia' });

  const from = await wallet.register(chainRid, key);
  await call('accounts.rename', { account: from, name: 'Savings' });
  await call('accounts.faucet', { account: from });
  const assetId = (await wallet.account(from)).balances[0].asset.id;
  const to = (await call('contacts.list')).find((each) => each.chainRid === chainRid).accountId;
  await call('contacts.rename', { account: { chainRid, accountId: to }, name: 'Café' });

  const { txRid } = await wallet.confirm(
    await call('payments.draft', { from, to, assetId, amount: 5n * TOKEN }),
  );
  await call('activity.setNote', { operation: { txRid, opIndex: 2 }, note: 'Green tea' });
  await save('receipt.json', 'proofs.save', { chainRid, txRid });

  const payouts = payoutSteps(wallet, from, assetId);
  const payout = await payouts.load(`account,amount\n${to},1\n${to},2`);
  await payouts.sign(payout);
  await payouts.comesTo(payout, { paid: 2 });

  await wallet.register(toChain, key);
  const transfer = { from, toChain, to: from.accountId, assetId, amount: 10n * TOKEN };
  await wallet.approve(await call('payments.draft', transfer));
  await expect.poll(() => call('crossChain.list')).toMatchObject([{ progress: { state: 'arrived' } }]);
  await call('relayAddressBook.draft', { set: wallet.set }).then(wallet.commit);

  await wallet.confirm(
    await call('logins.begin', { account: from, terms: { flags: [] }, keeping: 'stored' }),
  );

  const line = `chr tx ft4.transfer 'x"${to}"' 'x"${assetId}"' 7000000L`;
  const { calls: operations } = await call('console.paste', { chainRid, line, from: '' });
  await wallet.approve(
    await call('console.draft', { chainRid, operations, account: from.accountId, signers: [], keepFor: DAY }),
  );

  const signers = [key, keyByEthers(LEGAL, 'chromia', 0).id];
  const application = { signers, required: 2, way: { kind: 'open' }, login: null };
  const { requestId } = await call('registration.start', { chainRid, application });
  const { id } = await wallet.approve(
    await call('proposals.draft', { requestId, way: 0, signers: [], days: 7 }),
  );
  await save('proposal.latchkey-request', 'proposals.save', { id, format: 'latchkey' });

  const { token } = await pairedApp(await withBridge(wallet), { accounts: [from] });
  await expect.poll(() => wallet.movements(from)).toHaveLength(5);
  return token;
}
