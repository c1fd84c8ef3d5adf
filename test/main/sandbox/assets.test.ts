import { describe, expect, test } from 'vitest';
import { testSandbox } from '../../support/sandbox.ts';
import { admin, driver, EVERY_PAGE, op, TOKEN, workshopWith } from './actors.ts';

async function setUp(moduleArgs = {}) {
  const chain = await driver(await testSandbox({ chains: [workshopWith(moduleArgs)] }), 2);
  return { chain, alice: await chain.funded(3), bob: await chain.funded(4) };
}

describe('memos', () => {
  test('an account that demands one gets no transfer without it, and no other takes one', async () => {
    const { chain, alice, bob } = await setUp();
    const transfer = [alice.auth, op('ft4.transfer', bob.id, chain.token, TOKEN)];
    const withMemo = (text) => chain.send([alice], op('memo', text), ...transfer);
    const demands = () => chain.query('does_account_require_memo', { account_id: bob.id });

    await expect(withMemo('Invoice 7')).rejects.toThrow('does not require a memo');
    await chain.as(bob, 'enable_transfer_memo');
    expect(await demands()).toBe(1);
    await expect(chain.pay(alice, bob, TOKEN)).rejects.toThrow('requires a memo');
    await expect(chain.send([alice], op('memo', 'one'), ...transfer, ...transfer)).rejects.toThrow(
      'requires a memo',
    );
    await expect(chain.send([alice], op('memo', 'alone'))).rejects.toThrow('must be followed');
    for (const text of ['', 'x'.repeat(51)]) await expect(withMemo(text)).rejects.toThrow('1 to 50');
    await withMemo('x'.repeat(50));

    await chain.as(bob, 'disable_transfer_memo');
    expect(await demands()).toBe(0);
    await chain.pay(alice, bob, TOKEN);
    expect(await chain.balance(bob)).toBe(1002n * TOKEN);
  });
});

test('staked tokens leave the balance, are listed as locked, and come back', async () => {
  const { chain, alice } = await setUp();
  const locked = (name, types, paging = {}) =>
    chain.query(`ft4.get_locked_asset_${name}`, {
      account_id: alice.id,
      asset_id: chain.token,
      types,
      ...paging,
    });
  const inUse = () => chain.query('ft4.get_lock_accounts_with_non_zero_balances', { account_id: alice.id });

  await chain.as(alice, 'workshop.stake', chain.token, 30n * TOKEN);
  await chain.as(alice, 'workshop.stake', chain.token, 12n * TOKEN);
  expect(await chain.balance(alice)).toBe(958n * TOKEN);
  expect((await locked('balance', null, EVERY_PAGE)).data).toEqual([{ type: 'STAKE', amount: 42n * TOKEN }]);
  expect(await locked('aggregated_balance', ['STAKE'])).toBe(42n * TOKEN);
  expect(await locked('aggregated_balance', ['OTHER'])).toBe(0n);
  expect(await inUse()).toMatchObject([{ type: 'STAKE' }]);

  await expect(chain.as(alice, 'workshop.unstake', chain.token, 43n * TOKEN)).rejects.toThrow('too low');
  await chain.as(alice, 'workshop.unstake', chain.token, 42n * TOKEN);
  expect(await chain.balance(alice)).toBe(1000n * TOKEN);
  expect(await inUse()).toEqual([]);
});

test('a supply can reach 2^256 - 1 and no more', async () => {
  const { chain, alice } = await setUp();
  const mint = (amount) => chain.send([admin], op('ft4.admin.mint', alice.id, chain.token, amount));
  await mint(2n ** 256n - 1n - 2000n * TOKEN);
  await expect(mint(1n)).rejects.toThrow('lower than 2^256');
  expect(await chain.balance(alice)).toBe(2n ** 256n - 1n - 1000n * TOKEN);
});

test.each([
  ['INVALID NAME', ['x'.repeat(1025), 'X', 0, '']],
  ['INVALID DECIMALS', ['X', 'X', 79, '']],
  ['INVALID DECIMALS', ['X', 'X', -1, '']],
  ['INVALID ICON URL', ['X', 'X', 0, 'no address']],
])('an asset out of bounds is refused with %s', async (tag, args) => {
  const { chain } = await setUp();
  await expect(chain.send([admin], op('ft4.admin.register_asset', ...args))).rejects.toThrow(tag);
});

test("pages are no longer than the chain's maximum, and their cursors lead through all rows once", async () => {
  const { chain, alice, bob } = await setUp({ 'lib.ft4': { query_max_page_size: 2 } });
  for (const amount of [1n, 2n, 3n, 4n]) await chain.pay(alice, bob, amount);
  const pages = [];
  let page_cursor = null;
  do {
    const args = { account_id: bob.id, filter: [null], page_size: 50, page_cursor };
    const page = await chain.query('ft4.get_transfer_history', args);
    pages.push(page.data.map(({ delta }) => delta));
    page_cursor = page.next_cursor;
  } while (page_cursor);
  expect(pages).toEqual([[4n, 3n], [2n, 1n], [1000n * TOKEN]]);
});

test('the filtered lists narrow by each field that is given', async () => {
  const { chain, alice, bob } = await setUp();
  await chain.send([admin], op('ft4.admin.register_asset_with_type', 'Gem', 'GEM', 0, '', 'collectible'));
  const rid = await chain.pay(alice, bob, TOKEN);
  const rows = async (what, parameter, filter) =>
    (await chain.query(`ft4.get_${what}_filtered`, { [`${parameter}_filter`]: filter, ...EVERY_PAGE })).data;
  const entries = (...filter) => rows('transfer_history_entries', 'transfer_history_entry', filter);

  expect(await rows('assets', 'asset', [null, null, null, 'collectible'])).toMatchObject([{ symbol: 'GEM' }]);
  expect(await rows('balances', 'balance', [[bob.id], [chain.token]])).toMatchObject([
    { amount: 1001n * TOKEN },
  ]);
  expect(await entries(null, null, [rid], 1)).toMatchObject([{ is_input: 1 }, { is_input: 0 }]);
  expect(await entries([bob.id], null, null, null)).toMatchObject([
    { delta: 1000n * TOKEN },
    { delta: TOKEN },
  ]);
  await expect(entries(null, null, [rid], null)).rejects.toMatchObject({
    nodeWords: expect.stringContaining('together'),
  });
});
