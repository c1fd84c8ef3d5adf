import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ft3Wallet } from '../../../support/ft3.ts';
import { olderNode } from '../../../support/older-node.ts';
import { control } from '../../../support/sandbox.ts';
import { temporaryFolder } from '../../../support/wallet.ts';

const behind = (without) => async (url) => (await olderNode(url, without)).url;

test.each([
  ['of 2020', undefined],
  ['without last_block_info', /last_block_info/],
  ['with no routes but those that ft3-lib uses', /^\/(?:blocks|transactions)|rell\./],
])('on a node %s, an amount past 2^53 is sent, shown and exported to the digit', async (_, without) => {
  const wallet = await ft3Wallet({ via: behind(without) });
  const { from, other, admin, assetId } = wallet;
  await admin.mint(from, assetId, 2n ** 62n);
  const { txRid } = await wallet.confirm(await wallet.draft(4_611_686_018_427_387_905n));

  await expect.poll(() => wallet.holdings(from)).toEqual([999n]);
  await expect
    .poll(() => wallet.movements(other))
    .toMatchObject([{ txRid, amount: 4_611_686_018_427_387_905n, counterparty: { id: from.accountId } }]);
  wallet.picked = join(temporaryFolder(), 'books.json');
  const period = { from: null, until: null };
  expect(await wallet.call('activity.export', { account: from, period, format: 'json' })).toMatchObject({
    caveats: [],
  });
  expect(JSON.parse(readFileSync(wallet.picked, 'utf8')).entries.at(-1)).toMatchObject({
    direction: 'out',
    amount: '4611686018427387905',
    balance: '999',
    counterparty_id: other.accountId,
  });
});

test('on a node of 2020 a transaction has a deadline, and a wipe is noticed', async () => {
  const wallet = await ft3Wallet({ via: behind() });
  expect((await wallet.reviewOf(await wallet.draft(1n))).deadline).toBeGreaterThan(Date.now());
  await control(wallet.sandbox, 'reset');
  await expect.poll(() => wallet.call('networks.notices')).toMatchObject([{ kind: 'wiped' }]);
});

test('a chain tells its name, website, description and rate limit', async () => {
  const wallet = await ft3Wallet({ dapp: 'ft3-ratelimit' });
  expect(await wallet.call('chain.info', { chainRid: wallet.chainRid })).toEqual({
    name: 'FT3 test chain',
    website: 'https://example.org',
    description: 'Test',
    rateLimit: { max: 3, recoveryMs: 5000, atStart: 1 },
  });
});

test("an asset with an issuer that is no chain's id does not keep an account from being read", async () => {
  const wallet = await ft3Wallet();
  await wallet.admin.send({ name: 'ft3.dev_register_asset', args: ['JUNK', Uint8Array.of(1)] });
  const [{ id }] = await wallet.client.query('ft3.get_asset_by_name', { name: 'JUNK' });
  await wallet.admin.send({ name: 'ft3.dev_give_balance', args: [id, wallet.from.accountId, 3] });
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([1000n, 3n]);
});

test('an asset is registered, listed, minted and burned', async () => {
  const wallet = await ft3Wallet();
  const { chainRid, other } = wallet;
  const issue = async (issuance) => wallet.confirm(await wallet.call('assets.issue', { chainRid, issuance }));
  await issue({ kind: 'register', name: 'TIN', symbol: 'TIN', decimals: 0, iconUrl: '' });
  const list = await wallet.call('assets.list', { chainRid });
  expect(list).toMatchObject({
    assets: [{ name: 'GOLD' }, { name: 'TIN' }],
    can: ['register', 'mint'],
    namesOnly: true,
  });

  const assetId = list.assets[1].id;
  await issue({ kind: 'mint', to: other.accountId, assetId, amount: 10n });
  const { review } = await wallet.confirm(
    await wallet.call('assets.burn', { account: other, assetId, amount: 3n }),
  );
  expect(review.effects).toMatchObject([{ sentence: 'Destroy 3 TIN' }]);
  expect(await wallet.call('assets.show', { chainRid, assetId })).toMatchObject({ holdings: [{ free: 7n }] });
});

test("a transfer between two of the wallet's accounts is one move of two entries, though each account numbers its own", async () => {
  const wallet = await ft3Wallet();
  const { txRid } = await wallet.confirm(await wallet.draft(1n));
  async function keys() {
    const { items } = await wallet.call('activity.list', { account: null, after: null });
    const rows = items.filter(({ movement }) => movement?.txRid === txRid);
    const ends = rows.flatMap(({ move }) => (move ? [move.departure, move.arrival] : []));
    return [rows, ends].map((each) => new Set(each.map(({ key }) => key)).size);
  }
  await expect.poll(keys).toEqual([1, 2]);
});
