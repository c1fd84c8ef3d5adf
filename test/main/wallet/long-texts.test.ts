import { expect, test } from 'vitest';
import { toHex } from '../../../shared/bytes.ts';
import { TRIP } from '../../support/cross-chain.ts';
import { lying, ofAssets } from '../../support/false-answers.ts';
import { isPost, treasury } from '../../support/payouts.ts';
import { practiceWallet } from '../../support/wallet.ts';

const HUGE = '\u200B'.repeat(7_000_000);
const CUT = `${'⟨U+200B⟩'.repeat(128)}…`;

/** A wallet that holds TST, and then gets a second asset of which its node tells these facts. */
async function withSecondAsset(facts) {
  const books = await treasury({ payees: 0 });
  const { wallet, admin, from } = books;
  wallet.intercept = lying(ofAssets(({ name }) => (name === 'Second' ? facts : {})));
  await admin.mint(from, await admin.asset('Second'), 1n);
  await wallet.call('accounts.refresh');
  const names = async () => ({
    listed: (await wallet.call('assets.list', { chainRid: from.chainRid })).assets.map(({ name }) => name),
    held: (await wallet.account(from)).balances.map(({ asset }) => asset.name),
    moved: (await wallet.movements(from)).map(({ asset }) => asset.name).reverse(),
  });
  return { wallet, names };
}

test.for([
  ['a name of 20 MiB is cut', { name: HUGE }, [CUT]],
  [
    'a link is dropped from a name',
    { name: 'Claim at https://evil.example/x or evil.com' },
    ['Claim at [link removed] or [link removed]'],
  ],
  ['an asset that FT4 would not register is left out', { decimals: 10 ** 9 }, []],
])('%s, and the other assets are shown', async ([, facts, second]) => {
  const { names } = await withSecondAsset(facts);
  const all = ['Test Token', ...second];
  await expect.poll(names, { interval: 500 }).toEqual({ listed: all, held: all, moved: all });
});

test("a symbol, a type, an operation's name, a flag and a node's refusal are bounded too", async () => {
  const wallet = await practiceWallet();
  const { call, chainRid, from } = wallet;
  const long = 'x'.repeat(100_000);
  const cut = `${'x'.repeat(1024)}…`;
  const changes = {
    'ft4.get_asset_by_id': ofAssets(({ id }) => (toHex(id) === TRIP ? { symbol: long, type: long } : {})),
    'ft4.get_transfer_history': (page) => ({
      ...page,
      data: page.data.map((row) => ({ ...row, operation_name: long })),
    }),
    'ft4.get_account_auth_descriptors': (all) =>
      all.map(({ args: [flags, key], ...rest }) => ({ ...rest, args: [[...flags, long], key] })),
  };
  const lie = lying((answer, name) => changes[name]?.(answer) ?? answer);
  await expect.poll(() => wallet.movements(from)).toHaveLength(1);
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Response.json({ error: long }, { status: 400 }) : lie(url, init, pass);

  expect(await call('assets.show', { chainRid, assetId: TRIP })).toMatchObject({
    asset: { symbol: cut },
    type: cut,
  });
  await call('accounts.faucet', { account: from });
  await expect.poll(async () => (await wallet.movements(from))[0].operation).toBe(cut);
  const { progress } = await wallet.reaches(await wallet.approve(await wallet.draft(1n)), 'rejected');
  expect(progress.cause.nodeWords).toBe('x'.repeat(4000));
  expect(
    JSON.stringify(await call('access.show', { account: from }), (_, each) =>
      typeof each === 'bigint' ? 0 : each,
    ),
  ).not.toContain('x'.repeat(1025));
});
