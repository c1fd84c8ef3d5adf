// What each release stored opens whole. The expected values are those that release.keep.ts put in.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { getFingerprint, parseRelaySet } from '../../main/relay/index.ts';
import { relaysIn } from '../../main/relay/server/folders.ts';
import { openStore } from '../../main/store/store.ts';
import { masterSeedOf } from '../../main/vault/derivation.ts';
import manifest from '../../package.json' with { type: 'json' };
import { LOCAL_SET } from '../../shared/contract/relays.ts';
import { newUser, record } from '../main/relay/users.ts';
import { DAPP, http } from '../support/bridge.ts';
import { makeCluster, waitForCometBft } from '../support/cluster.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { ABANDON, keyByEthers, LEGAL } from '../support/phrases.ts';
import { hurriedClock, STORE_WORKER, startWallet, temporaryFolder } from '../support/wallet.ts';
import { BACKUP_PASSWORD, IMPORTED_KEY, PASSPHRASE, RELEASES, unshelve } from './shelf.ts';
import { checkTreasury } from './treasury.ts';

test('this version has kept what it stores, for later ones to open', () => {
  expect(RELEASES).toContain(manifest.version);
});

describe.each(RELEASES)('of %s', (release) => {
  /** Its files, what lay outside them, and a clock that goes on from then. */
  function shelved() {
    const path = unshelve(release, temporaryFolder());
    const { time, keychain, token } = JSON.parse(readFileSync(path('outside.json'), 'utf8'));
    const clock = hurriedClock();
    clock.skip(time - Date.now());
    return { path, token, clock, keychain: new MemoryStore(keychain) };
  }

  test('the wallet opens with all that it held, and goes on with what was under way', async () => {
    const { path, token, ...world } = shelved();
    const wallet = await startWallet({ dataFolder: path('data'), ...world });
    const { call } = wallet;
    await call('vault.unlock', { passphrase: PASSPHRASE });
    const from = await checkContents(wallet, PASSPHRASE);
    expect(await call('settings.used')).toEqual({ payouts: true, relays: true });

    const amounts = async () => (await wallet.movements(from)).map(({ amount }) => Number(amount) / 1e6);
    expect(await amounts()).toEqual([10, 2, 1, 5, 1000]);
    const found = await call('activity.list', { account: null, text: 'tea', after: null });
    expect(found.items).toMatchObject([{ movement: { amount: 5_000_000n, note: 'Green tea' } }]);
    expect(await call('crossChain.list')).toMatchObject([{ progress: { state: 'arrived' } }]);

    const [kept] = await call('console.kept', { chainRid: from.chainRid });
    await call('activity.retry', { txRid: kept.txRid });
    await expect.poll(() => wallet.holdings(from)).toEqual([975_000_000n]);

    const { url } = await call('bridge.status');
    const shared = await http(url, 'GET', 'accounts', { origin: DAPP, authorization: `Bearer ${token}` });
    expect(shared.body.accounts).toMatchObject([{ id: from.accountId }]);

    const set = LOCAL_SET;
    const diary = await call('relayRecords.list', {
      set,
      fingerprint: getFingerprint('diary'),
      list: 'records',
      before: null,
    });
    expect(diary.records).toMatchObject([{ content: { beginning: 'For me' } }]);
    expect((await call('relayRecords.scopes', { set })).scopes.slice(0, 3)).toMatchObject([
      { name: 'posts', records: 1 },
      { name: 'diary', records: 1 },
      { name: 'drafts', records: 0, removals: 1 },
    ]);
    await call('contacts.remove', { account: (await call('contacts.list')).find(isCafe) });
    await call('relayAddressBook.restore', {
      digest: (await call('relayAddressBook.preview', { set, position: null })).digest,
    });
    expect((await call('contacts.list')).filter(isCafe)).toHaveLength(1);

    const check = async (name, file) => call(name, { file: await wallet.pick(path(file), 'receipt') });
    expect(await check('proofs.check', 'receipt.json')).toMatchObject({
      review: { effects: [{ sentence: 'Send 5 PLAY to Café' }] },
      crossCheck: { hasBlock: true, anchorsHold: true },
    });
    expect(await check('relayBroadcasts.checkReceipt', 'relay-receipt.json')).toMatchObject({
      kind: 'write',
    });

    await wallet.close();
    const fresh = await startWallet();
    await fresh.close();
    expect(schemaOf(wallet)).toEqual(schemaOf(fresh));
  });

  test('the backup restores on a new computer', async () => {
    const { path, clock } = shelved();
    const wallet = await startWallet({ clock });
    cpSync(path('data', 'sandbox'), join(wallet.dataFolder, 'sandbox'), { recursive: true });
    await wallet.call('vault.create', { passphrase: null });
    const file = await wallet.pick(path('backup.latchkey-backup'), 'backup');
    expect(await wallet.call('backup.restore', { file, password: BACKUP_PASSWORD })).toEqual({ keys: 4 });
    await checkContents(wallet, null);
  });

  test('a co-signer opens the request file, and finds its signature good', async () => {
    const { path, clock } = shelved();
    const wallet = await startWallet({ clock });
    await wallet.call('vault.create', { passphrase: null });
    await wallet.call('keys.importPhrase', { phrase: LEGAL, chrOnly: false });
    const source = { file: await wallet.pick(path('proposal.latchkey-request'), 'request') };
    const { id } = await wallet.call('proposals.open', { source, offline: true });
    await wallet.approve(await wallet.call('proposals.sign', { id }));
    expect(await wallet.call('proposals.get', { id })).toMatchObject({ state: 'complete' });
  });

  describe('with CometBFT', () => {
    beforeAll(waitForCometBft, 0);

    test('the relay serves its records, and comes to the same state when it replays its blocks', async () => {
      const { path } = shelved();
      expect(relaysIn(path('relays'))).toMatchObject([{ name: 'relay-1' }]);
      // A new relay lends it ports that are free today.
      const cluster = await makeCluster({ relays: 1 });
      onTestFinished(() => cluster.close());
      const home = join(cluster.folder, 'relay-1');
      const filter = (file) => !/relay\.json$|config\.toml$/.test(file);
      cpSync(path('relays', 'relay-1'), home, { recursive: true, filter });
      const set = parseRelaySet(readFileSync(path('relays', 'relay-set.json')));
      set.relays[0].url = cluster.urlOf('relay-1');
      const user = newUser(set, { seed: masterSeedOf(Buffer.from(ABANDON)) });

      await cluster.start();
      await user.write([record('posts', 'Third')]);
      expect(await user.read('posts')).toEqual(['Third', 'Second']);

      await cluster.stop('relay-1');
      rmSync(join(home, 'data', 'records.db'));
      await cluster.start();
      expect(await user.read('posts')).toEqual(['Third', 'Second']);
    });
  });
});

test.for(RELEASES.filter((release) => release !== '0.1.0'))(
  'the treasurer of %s has her payroll, stake, sites, alarm and team, and pays nothing twice',
  (release) => checkTreasury(unshelve(release, temporaryFolder())('treasury')),
);

describe('developer mode, in a wallet of 0.1.0,', () => {
  /** That wallet has changed the bridge's port, and kept a transaction in the Console. */
  const PLAIN = `DELETE FROM preferences WHERE name = 'bridge'; DELETE FROM outbox WHERE progress ->> 'state' = 'paused'`;
  const UNKNOWN = `UPDATE signatures SET review = json_set(review, '$.warnings', json('[{"code":"unknown-operation"}]'))`;

  test.for([
    ['is off if nothing that it hides was used', PLAIN, undefined],
    ['is off if only an app asked for an unknown operation', `${PLAIN}; ${UNKNOWN}, asker = '{}'`, undefined],
    ['is on after an unknown operation of the user’s own', `${PLAIN}; ${UNKNOWN}`, true],
    ['is on after a transaction was kept for later', 'DELETE FROM preferences', true],
    ['is on after a change of port', 'DELETE FROM outbox', true],
    ['is on with a network of one’s own', `${PLAIN}; UPDATE networks SET kind = 'custom'`, true],
    ['is on with a paired script', `${PLAIN}; UPDATE apps SET origin = NULL`, true],
    [
      'is on with a key of chr',
      `${PLAIN}; UPDATE keys SET origin = json_set(origin, '$.scheme', 'chr')`,
      true,
    ],
  ])('%s', async ([, change, expected]) => {
    const file = join(unshelve('0.1.0', temporaryFolder())('data'), 'wallet.db');
    {
      using db = new DatabaseSync(file);
      db.exec(change);
    }
    const store = await openStore(file, STORE_WORKER);
    onTestFinished(store.close);
    expect((await store.preferences.all()).settings?.developerMode).toBe(expected);
  });
});

const isCafe = ({ name }) => name === 'Café';

/** What both the data folder and a backup hold. Gives the account. */
async function checkContents(wallet, passphrase) {
  const { call } = wallet;
  const { keys, phrases } = await call('keys.list');
  expect(keys.map(({ name }) => name)).toEqual(['Main key', 'EVM key 1', 'Imported key 1', 'Login key 1']);
  expect(await call('keys.revealPhrase', { phraseId: phrases[0].id, passphrase })).toEqual(
    ABANDON.split(' '),
  );
  const secrets = await Promise.all(
    keys.slice(0, 3).map(({ id }) => call('keys.revealKey', { id, passphrase })),
  );
  const derived = ['chromia', 'evm'].map((scheme) => keyByEthers(ABANDON, scheme, 0).privateKey);
  expect(secrets).toEqual([...derived, IMPORTED_KEY]);

  expect(await call('settings.get')).toMatchObject({ theme: 'dark', lockAfterMinutes: 60 });
  expect((await call('contacts.list')).filter(isCafe)).toHaveLength(1);
  expect(await call('relays.list')).toMatchObject([{ name: 'Test relays' }, { id: LOCAL_SET }]);
  const accounts = await call('accounts.list');
  expect(accounts.map(({ name }) => name)).toEqual(['Savings', 'Savings']);
  const [{ chain, id, balances }] = accounts;
  expect(balances).toMatchObject([{ amount: 982_000_000n }]);
  const account = { chainRid: chain.rid, accountId: id };

  expect(await call('logins.list', { account })).toMatchObject([{ key: keys[3].id, state: 'active' }]);
  expect(await call('payouts.list')).toMatchObject([{ counts: { paid: 2 } }]);
  expect(await call('proposals.list')).toMatchObject([{ state: 'collecting' }]);
  expect(await call('console.kept', { chainRid: chain.rid })).toMatchObject([
    { review: { effects: [{ sentence: 'Send 7 PLAY to Café' }] } },
  ]);
  return account;
}

/** It differs if a released migration was edited, which those who have run it would never get. */
function schemaOf({ dataFolder }) {
  using db = new DatabaseSync(join(dataFolder, 'wallet.db'));
  return db.prepare("SELECT sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' ORDER BY name").all();
}
