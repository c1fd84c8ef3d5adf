import { ensure } from '../dapp/errors.ts';
import { Module } from '../dapp/module.ts';
import { boolean, integer, list, text } from '../dapp/types.ts';
import { accountOperations } from './account-operations.ts';
import { accountQueries } from './account-queries.ts';
import { accountModel, accounts, createAccount, Descriptor } from './accounts.ts';
import { assetModel, assets, credit, registerAsset } from './assets.ts';
import { info } from './info.ts';
import { addPoints, rateLimit, spendPoint } from './rate-limit.ts';
import { history, transfers } from './transfers.ts';
import { amount, bytes } from './types.ts';

// The `dev_` operations ask for no signature, but for those of a new account's keys.
const devAccounts = new Module('lib.ft3.operations.dev_op_account', 'ft3');
devAccounts.operation('dev_register_account', { auth_descriptor: Descriptor }, (context, args) =>
  createAccount(context, args.auth_descriptor),
);

const devAssets = new Module('lib.ft3.operations.dev_op_asset', 'ft3');
const newAsset = { name: text, issuing_chain_rid: bytes };
devAssets.operation('dev_register_asset', newAsset, (context, { name, issuing_chain_rid }) =>
  registerAsset(context, name, issuing_chain_rid),
);
// Only the cross-chain operations, which this set of modules lacks, would read the origin.
devAssets.operation('dev_register_xc_asset', { ...newAsset, origin_chain_rid: bytes }, (context, args) =>
  registerAsset(context, args.name, args.issuing_chain_rid),
);

const devBalances = new Module('lib.ft3.operations.dev_op_balance', 'ft3');
devBalances.operation('dev_give_balance', { asset_id: bytes, account_id: bytes, amount }, (context, args) => {
  ensure(args.amount >= 0n);
  const account = context.db.get(accounts, { id: args.account_id });
  credit(context, account.id, context.db.get(assets, { id: args.asset_id }).id, args.amount);
});

const devPoints = new Module('lib.ft3.operations.dev_op_rate_limit', 'ft3');
devPoints.operation('dev_give_points', { account_id: bytes, amount: integer }, (context, args) =>
  addPoints(context, args.account_id, args.amount),
);
devPoints.operation('dev_free_op', { account_id: bytes }, (context, { account_id }) => {
  addPoints(context, account_id, 1);
  spendPoint(context, account_id);
});

// Nor can a chain be linked without them.
const links = new Module('lib.ft3.crosschain', 'ft3.xc');
links.query('get_linked_chains', {}, list(bytes), () => []);
links.query('is_linked_with_chain', { chain_rid: bytes }, boolean, () => false);

/** What a dapp gets by importing `lib.ft3.ft3_basic_dev`. */
export const ft3 = [
  [accountModel, accountQueries, accountOperations, rateLimit],
  [assetModel, history, transfers, info],
  [devAccounts, devAssets, devBalances, devPoints, links],
].flat();
