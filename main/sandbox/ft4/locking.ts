import { fromHex, toHex } from '../../../shared/bytes.ts';
import { type Context, Module, type OperationContext } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { bigInteger, bytes, list, nullable, text } from '../dapp/types.ts';
import { type Account, accountOf, systemAccount } from './accounts.ts';
import { type Asset, assetOf, assetView, balances, move } from './assets.ts';
import { Page, pageOf, pageOfList, paging } from './pages.ts';

const LOCK = 'FT4_LOCK';

export const locking = new Module('lib.ft4.external.assets.locking', 'ft4');

/** Ties an owner to the account that holds its locked assets of one type. */
const links = locking.entity(
  'account_link',
  { account: bytes, secondary: bytes, type: text },
  { keys: [['account', 'secondary']] },
);

/** The account to which a dapp moves assets to lock them, and from which it moves them to unlock them. */
function lockAccount(context: Context, owner: Account, type: string): Account {
  const account = systemAccount(context, context.hash([owner.id, LOCK, type]), LOCK);
  const link = { account: owner.id, secondary: account.id, type };
  if (!context.db.find(links, link)) context.db.create(links, link);
  return account;
}

export function lockAsset(
  context: OperationContext,
  type: string,
  owner: Account,
  asset: Asset,
  amount: bigint,
) {
  move(context, owner, lockAccount(context, owner, type), asset, amount);
}

export function unlockAsset(
  context: OperationContext,
  type: string,
  owner: Account,
  asset: Asset,
  amount: bigint,
) {
  move(context, lockAccount(context, owner, type), owner, asset, amount);
}

function lockedBalances(
  { db }: Context,
  args: { account_id: Uint8Array; asset_id?: Uint8Array; types: string[] | null },
) {
  return db
    .all(links, { account: args.account_id, type: args.types })
    .flatMap(({ secondary, type }) =>
      db.all(balances, { account: secondary, asset: args.asset_id }).map((balance) => ({ ...balance, type })),
    );
}

function lockAccounts({ db }: Context, { account_id }: { account_id: Uint8Array }) {
  return db.all(links, { account: account_id }).map(({ secondary, type }) => ({ id: secondary, type }));
}

const total = (held: { amount: bigint }[]) => held.reduce((sum, { amount }) => sum + amount, 0n);

const LockAccounts = list(tuple({ id: bytes, type: text }));
const ofAllAssets = { account_id: bytes, types: nullable(list(text)) };
const ofOneAsset = { account_id: bytes, asset_id: bytes, types: nullable(list(text)) };

locking.query('get_lock_accounts', { account_id: bytes }, LockAccounts, lockAccounts);

locking.query(
  'get_lock_accounts_with_non_zero_balances',
  { account_id: bytes },
  LockAccounts,
  (context, args) =>
    lockAccounts(context, args).filter(({ id }) => context.db.find(balances, { account: id })),
);

locking.query('get_locked_asset_balance', { ...ofOneAsset, ...paging }, Page, (context, args) =>
  pageOfList(context, args, lockedBalances(context, args), ({ type, amount }) => ({ type, amount })),
);

locking.query('get_locked_asset_balances', { ...ofAllAssets, ...paging }, Page, (context, args) =>
  pageOfList(context, args, lockedBalances(context, args), ({ type, asset, amount }) => ({
    type,
    asset: assetView(assetOf(context, asset)),
    amount,
  })),
);

locking.query('get_locked_asset_aggregated_balance', ofOneAsset, bigInteger, (context, args) =>
  total(lockedBalances(context, args)),
);

locking.query(
  'get_locked_asset_aggregated_balances',
  { ...ofAllAssets, ...paging },
  Page,
  (context, args) => {
    const byAsset = Map.groupBy(lockedBalances(context, args), ({ asset }) => toHex(asset));
    const rows = [...byAsset].map(([id, held]) => ({ ...assetOf(context, fromHex(id)), held }));
    return pageOfList(context, args, rows, ({ held, ...asset }) => ({
      asset: assetView(asset),
      amount: total(held),
    }));
  },
);

const LinkFilter = locking.struct('account_link_filter', {
  account_ids: nullable(list(bytes)),
  secondary_id: nullable(bytes),
  type: nullable(text),
});

locking.query(
  'get_account_links_filtered',
  { account_link_filter: nullable(LinkFilter), ...paging },
  Page,
  (context, { account_link_filter: filter, ...args }) => {
    const where = { account: filter?.account_ids, secondary: filter?.secondary_id, type: filter?.type };
    return pageOf(context, args, { entity: links, where }, ({ rowid, ...link }) => ({
      ...link,
      account_type: accountOf(context, link.account).type,
      secondary_type: LOCK,
    }));
  },
);
