import { join } from 'node:path';
import { expect, test } from 'vitest';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { adminOf } from '../../support/admin.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const exported = (wallet, input) =>
  saved(wallet, 'activity.export', { account: null, period: ALL_TIME, format: 'csv', ...input });
const statusOf = async (wallet) => (await wallet.call('activity.status'))[0];
const asks = (init, query) => Buffer.from(init.body ?? '').includes(query);

async function booked(wallet, count) {
  const balances = async () =>
    (await wallet.movements(wallet.from)).filter(({ balance }) => balance !== null);
  await expect.poll(balances).toHaveLength(count);
  return wallet.movements(wallet.from);
}

/** Alice's account on a chain of its own, and a wallet that can start to watch it. */
async function alicesChain(walletOptions) {
  const dapp = recordedDapp('ft4');
  const sandbox = await testSandbox({ chains: [dapp] });
  const client = clientOf(sandbox, dapp.iid);
  const admin = adminOf(client);
  const descriptorOf = ({ pubKey }) => [0, [['A', 'T'], fromHex(pubKey)], null];
  // Alice has the admin's key, so that one signature serves a transaction that both mints and pays.
  const keys = [recordedKeys.admin, recordedKeys.bob];
  const [alice, bob] = keys.map(({ pubKey }) => merkleHash(fromHex(pubKey), 1));
  await admin.send(...keys.map((key) => ({ name: 'ft4.admin.register_account', args: [descriptorOf(key)] })));
  const auth = { name: 'ft4.ft_auth', args: [alice, merkleHash(descriptorOf(keys[0]), 1)] };
  const wallet = await startWallet(walletOptions);
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', {
    url: sandbox.url,
    chain: dapp.rid,
    name: 'Books',
  });
  const account = { chainRid, accountId: toHex(alice) };
  const watch = () => wallet.call('accounts.watch', { chainRid, who: account.accountId, name: 'Alice' });
  return { client, admin, alice, bob, auth, wallet, account, watch };
}

test("the export's running balance equals the chain's for an account with 10,000 entries", async () => {
  // Nothing here waits for a poll. Hurried polls would take more of the processor, the busier the machine is.
  const clock = hurriedClock(Number.POSITIVE_INFINITY);
  const { client, admin, alice, bob, auth, wallet, watch } = await alicesChain({ clock });
  const assets = [await admin.asset('Gold'), await admin.asset('Silver')];
  const chainSaid = new Map();
  for (let round = 1n; round <= 200n; round++) {
    const asset = fromHex(assets[Number(round % 2n)]);
    // Past what a float can add up exactly.
    const mints = Array.from({ length: 45 }, (_, i) => ({
      name: 'ft4.admin.mint',
      args: [alice, asset, 10n ** 22n + round * BigInt(i)],
    }));
    const transfers = [1n, 20n, 300n, 4000n, 10n ** 23n].flatMap((amount) => [
      auth,
      { name: 'ft4.transfer', args: [bob, asset, amount + round] },
    ]);
    const txRid = await admin.send(...mints, ...transfers);
    chainSaid.set(
      txRid,
      (await client.query('ft4.get_asset_balance', { account_id: alice, asset_id: asset })).amount,
    );
  }

  await watch();
  const { rows, entries, caveats } = await exported(wallet);
  expect([rows.length, entries, caveats]).toEqual([10_000, 10_000, []]);
  const units = (text) =>
    BigInt(text.replace(/(?:\.(\d+))?$/, (_, fraction = '') => fraction.padEnd(6, '0')));
  expect(new Map(rows.map((row) => [row.transaction_id, units(row.balance)]))).toEqual(chainSaid);

  const running = { [assets[0]]: 0n, [assets[1]]: 0n };
  const astray = rows.filter(({ asset_id, direction, amount, balance }) => {
    running[asset_id] += direction === 'in' ? units(amount) : -units(amount);
    return running[asset_id] !== units(balance);
  });
  expect(astray).toEqual([]);
  expect(wallet.notified).toEqual([]);
}, 600_000);

test('a reading that broke off shows its progress, is not exported, and later leaves no gap', async () => {
  const { admin, wallet, account, watch } = await alicesChain();
  await admin.mint(account, await admin.asset('Gold'), ...Array(120).fill(1_000_000n));
  const held = Promise.withResolvers();
  let pages = 0;
  wallet.intercept = (_, init, pass) =>
    asks(init, 'get_transfer_history') && pages++ > 0 ? held.promise : pass();
  await watch();
  await expect.poll(() => statusOf(wallet)).toMatchObject({ readAt: null, reading: expect.any(Number) });
  expect((await wallet.movements(account)).length).toBe((await statusOf(wallet)).reading);

  held.reject(new TypeError('fetch failed'));
  await expect(exported(wallet)).rejects.toThrow(/history of Alice on .+ has never been read to its end/);

  wallet.intercept = undefined;
  await expect.poll(() => statusOf(wallet)).toMatchObject({ readAt: expect.any(Number), reading: null });
  const { rows } = await exported(wallet);
  expect(rows.map(({ balance }) => balance)).toEqual(Array.from({ length: 120 }, (_, i) => String(i + 1)));
});

test('a period is exported to CSV and JSON alike, with the balance carried into it', async () => {
  const wallet = await practiceWallet();
  const { progress } = await wallet.confirm(await wallet.draft(12_500_001n));
  await wallet.confirm(await wallet.draft(1n));
  const [, sent] = await booked(wallet, 3);
  await wallet.call('activity.setNote', { operation: sent, note: ' Tea, "green" ' });

  const period = { from: progress.timestamp, until: progress.timestamp };
  const line = {
    time: new Date(progress.timestamp).toISOString(),
    account: 'Account 1',
    direction: 'out',
    amount: '12.500001',
    symbol: 'PLAY',
    balance: '987.499999',
    counterparty: 'Practice shop',
    note: 'Tea, "green"',
    memo: null,
    operation: 'ft4.transfer',
    network: 'Sandbox',
    chain: 'Practice',
    height: progress.height,
    transaction_id: progress.txRid,
    operation_index: 2,
    account_id: wallet.from.accountId,
    counterparty_id: wallet.shop,
    counterparty_chain_rid: null,
    asset_id: wallet.asset.id,
    chain_rid: wallet.chainRid,
  };
  const json = JSON.parse((await exported(wallet, { period, format: 'json' })).text);
  expect(json).toEqual({
    format: 'latchkey-history',
    version: 1,
    from: line.time,
    until: line.time,
    entries: [line],
  });
  const asText = Object.fromEntries(Object.entries(line).map(([name, value]) => [name, String(value ?? '')]));
  expect((await exported(wallet, { period, account: wallet.from })).rows).toEqual([asText]);
  expect((await exported(wallet, { period: { from: 0, until: 1 }, format: 'json' })).rows).toEqual([]);
  await expect(exported(wallet, { period: { from: 2, until: 1 } })).rejects.toThrow(/ends before it begins/);
});

test('no exported cell can start a formula, whichever separator the spreadsheet takes', async () => {
  const wallet = await practiceWallet();
  const [operation] = await booked(wallet, 1);
  const notes = {
    '=1+1': "'=1+1",
    '@SUM(A1)': "'@SUM(A1)",
    '-2+3': "'-2+3",
    'a; +1\n=2': "a;' +1\n'=2",
    'a-b': 'a-b',
  };
  for (const [note, cell] of Object.entries(notes)) {
    await wallet.call('activity.setNote', { operation, note });
    expect((await exported(wallet)).rows[0].note).toBe(cell);
  }
});

test('with its chain away, the history is still listed and exported, and says how old it is', async () => {
  const wallet = await practiceWallet();
  await booked(wallet, 1);
  await wallet.restart(() =>
    Object.assign(wallet, { intercept: () => Promise.reject(new TypeError('fetch failed')) }),
  );
  expect(await statusOf(wallet)).toMatchObject({ readAt: expect.any(Number), assets: [wallet.asset] });
  expect(await exported(wallet)).toMatchObject({
    rows: [{ balance: '1000' }],
    caveats: [
      expect.stringMatching(/^Practice could not be read just now, so the history of Account 1 is as of /),
    ],
  });
});

test('an export says so when the history does not add up to the balance', async () => {
  const wallet = await practiceWallet();
  await booked(wallet, 1);
  const before = new Map();
  wallet.intercept = async (_, init, pass) => {
    if (!asks(init, 'get_transfer_history')) return pass();
    if (!before.size) before.set('page', await (await pass()).arrayBuffer());
    return new Response(before.get('page'), { headers: { 'content-type': 'application/octet-stream' } });
  };
  expect((await exported(wallet)).caveats).toEqual([]);
  await wallet.call('accounts.faucet', { account: wallet.from });
  expect((await exported(wallet)).caveats).toEqual([
    expect.stringMatching(/^Account 1 on Practice holds 1\s000 PLAY more than/),
  ]);
});

test('notes are in a backup, and find their entries when the history has been read again', async () => {
  const { admin, wallet, account, watch } = await alicesChain();
  await admin.mint(account, await admin.asset('Gold'), 1n, 2n);
  await watch();
  await expect.poll(() => wallet.movements(account)).toHaveLength(2);
  await wallet.call('activity.setNote', {
    operation: (await wallet.movements(account))[1],
    note: 'Seed money',
  });
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: 'long enough', passphrase: null });

  const other = await startWallet();
  await other.create();
  await other.call('backup.restore', {
    file: await other.pick(wallet.picked, 'backup'),
    password: 'long enough',
  });
  await expect
    .poll(async () => (await other.call('activity.list', { account: null, text: 'seed', after: null })).items)
    .toMatchObject([{ movement: { amount: 1n, note: 'Seed money' } }]);
});

test('what was signed and moved nothing is found by its sentence', async () => {
  const wallet = await practiceWallet();
  const { items } = await wallet.call('activity.list', { account: null, text: 'open acc', after: null });
  expect(items.map(({ kind }) => kind)).toEqual(['receipt']);
});

test('money from others is notified: without amounts while locked, and not if turned off', async () => {
  const wallet = await practiceWallet({ passphrase: 'a long passphrase' });
  await booked(wallet, 1);
  const savings = await wallet.register(wallet.chainRid, await wallet.newKey());
  await wallet.call('activity.export', { account: null, period: ALL_TIME, format: 'csv' });
  wallet.notified.length = 0;
  await wallet.confirm(await wallet.draft(5n, savings.accountId));
  await wallet.call('accounts.faucet', { account: wallet.from });
  await booked(wallet, 3);
  await expect
    .poll(() => wallet.notified)
    .toEqual([{ title: 'Received 1\u202F000 PLAY', body: 'To Account 1 on Practice (Sandbox).' }]);

  const held = Promise.withResolvers();
  wallet.intercept = (_, init, pass) =>
    asks(init, 'get_transfer_history') ? held.promise.then(pass) : pass();
  await wallet.call('accounts.faucet', { account: wallet.from });
  await wallet.call('vault.lock');
  held.resolve();
  await expect
    .poll(() => wallet.notified[1])
    .toEqual({ title: 'Tokens have arrived', body: 'Unlock Latchkey to see them.' });

  await wallet.call('vault.unlock', { passphrase: 'a long passphrase' });
  await wallet.call('settings.update', { notifyOnArrival: false });
  await wallet.call('accounts.faucet', { account: wallet.from });
  await exported(wallet);
  expect(wallet.notified).toHaveLength(2);
});
