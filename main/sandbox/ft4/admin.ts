import { ensure } from '../dapp/errors.ts';
import { Module, type OperationContext } from '../dapp/module.ts';
import { bigInteger, bytes, integer, text } from '../dapp/types.ts';
import { accountOf, createAccount } from './accounts.ts';
import { assetOf, mint, registerAsset } from './assets.ts';
import { Descriptor } from './descriptors.ts';
import { addPoints } from './rate-limit.ts';
import { hasSigned } from './signatures.ts';

export const adminSettings = new Module('lib.ft4.core.admin');
export const admin = new Module('lib.ft4.external.admin', 'ft4.admin');

const adminKey = adminSettings.arguments(
  adminSettings.struct('module_args', { admin_pubkey: bytes }),
  (args) => args.admin_pubkey,
);

export function ensureAdmin(context: OperationContext): void {
  ensure(hasSigned(context, adminKey(context)), 'ADMIN REQUIRED: Expected admin signature');
}

admin.operation('register_account', { auth_descriptor: Descriptor }, (context, { auth_descriptor }) => {
  ensureAdmin(context);
  createAccount(context, auth_descriptor);
});

const assetDetails = { name: text, symbol: text, decimals: integer, icon_url: text };

admin.operation('register_asset', assetDetails, (context, details) => {
  ensureAdmin(context);
  registerAsset(context, { ...details, type: 'ft4' });
});

admin.operation('register_asset_with_type', { ...assetDetails, type: text }, (context, details) => {
  ensureAdmin(context);
  registerAsset(context, details);
});

admin.operation('mint', { account_id: bytes, asset_id: bytes, amount: bigInteger }, (context, args) => {
  ensureAdmin(context);
  mint(context, accountOf(context, args.account_id), assetOf(context, args.asset_id), args.amount);
});

admin.operation('add_rate_limit_points', { account_id: bytes, amount: integer }, (context, args) => {
  ensureAdmin(context);
  ensure(args.amount > 0, 'INVALID AMOUNT: Parameter amount: value must be non-zero positive');
  addPoints(context, accountOf(context, args.account_id), args.amount);
});
