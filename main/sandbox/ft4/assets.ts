import { equalBytes } from '../../../shared/bytes.ts';
import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { bigInteger, boolean, bytes, integer, text } from '../dapp/types.ts';
import type { Account } from './accounts.ts';

const AMOUNT_LIMIT = 2n ** 256n;
const MAX_DECIMALS = 78;
const MAX_TEXT_LENGTH = 1024;
const MAX_URL_LENGTH = 2048;

export const assetModel = new Module('lib.ft4.core.assets', 'ft4');

/** An asset as queries return it, but for its supply. */
export const assetFields = {
  id: bytes,
  name: text,
  symbol: text,
  decimals: integer,
  blockchain_rid: bytes,
  icon_url: text,
  type: text,
};

export const assets = assetModel.entity(
  'asset',
  { ...assetFields, supply: bigInteger, uniqueness_resolver: bytes },
  { keys: [['id']] },
);
export type Asset = Row<typeof assets>;

/** A balance that reaches zero is deleted. */
export const balances = assetModel.entity(
  'balance',
  { account: bytes, asset: bytes, amount: bigInteger },
  { keys: [['account', 'asset']] },
);

export const historyEntries = assetModel.entity(
  'transfer_history_entry',
  {
    account: bytes,
    asset: bytes,
    delta: bigInteger,
    /** Money left the account: it was an input of the transfer. */
    is_input: boolean,
    tx_rid: bytes,
    op_index: integer,
    operation_name: text,
    block_height: integer,
  },
  { indexes: [['account'], ['tx_rid', 'op_index']] },
);

/** The type of the account that a chain keeps for another chain. */
export const BLOCKCHAIN_ACCOUNT = 'FT4_BLOCKCHAIN';

/** The side of a transfer that is on another chain. */
export const remoteEntries = assetModel.entity(
  'crosschain_transfer_history_entry',
  {
    blockchain_rid: bytes,
    account_id: bytes,
    asset_id: bytes,
    delta: bigInteger,
    is_input: boolean,
    transaction_rid: bytes,
    op_index: integer,
  },
  { indexes: [['transaction_rid', 'op_index']] },
);

export function assetOf({ db }: Context, id: Uint8Array): Asset {
  return db.find(assets, { id }) ?? fail(`MISSING ASSET: Asset <${bytesToText(id)}> not found`);
}

export function assetView({ rowid, uniqueness_resolver, ...view }: Asset) {
  return view;
}

/** For the rows that spread an asset over fields of their own. */
export function flatAssetView(prefix: string, { rowid, supply, blockchain_rid, ...own }: Asset) {
  const fields = Object.entries({ ...own, issuing_blockchain_rid: blockchain_rid });
  return Object.fromEntries(fields.map(([field, value]) => [prefix + field, value]));
}

/** With all of the asset's decimals, as in the messages that EVM keys sign. */
export function amountText(amount: bigint, { decimals }: Asset): string {
  const digits = (amount < 0n ? -amount : amount).toString().padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return `${amount < 0n ? '-' : ''}${digits.slice(0, point)}${decimals > 0 ? '.' : ''}${digits.slice(point)}`;
}

export function registerAsset(
  context: Context,
  details: Pick<Asset, 'name' | 'symbol' | 'decimals' | 'icon_url' | 'type'> & Partial<Asset>,
): void {
  const { name, symbol, type, decimals, icon_url } = details;
  for (const [field, value] of Object.entries({ name, symbol, type })) {
    const invalid = `INVALID ${field.toUpperCase()}: Asset ${field}`;
    ensure(value.length <= MAX_TEXT_LENGTH, `${invalid} cannot be longer than ${MAX_TEXT_LENGTH} characters`);
  }
  ensure(
    decimals >= 0 && decimals <= MAX_DECIMALS,
    `INVALID DECIMALS: Decimals must be between 0 and ${MAX_DECIMALS} (included)`,
  );
  ensure(
    icon_url === '' || (icon_url.length <= MAX_URL_LENGTH && URL.canParse(icon_url)),
    'INVALID ICON URL: Invalid URL for icon',
  );
  context.db.create(assets, {
    id: context.hash([name, context.chainRid]),
    blockchain_rid: context.chainRid,
    uniqueness_resolver: new Uint8Array(),
    ...details,
    supply: 0n,
  });
}

export function mint(context: OperationContext, account: Account, asset: Asset, amount: bigint): void {
  const isIssuer = equalBytes(asset.blockchain_rid, context.chainRid);
  ensure(isIssuer, 'UNAUTHORIZED MINTING: Assets can only be minted on issuing chain');
  checkAmount(amount);
  checkAmount(asset.supply + amount, 'Total supply');
  context.db.update(assets, asset, { supply: asset.supply + amount });
  credit(context, account, asset, amount);
}

export function burn(context: OperationContext, account: Account, asset: Asset, amount: bigint): void {
  const isIssuer = equalBytes(asset.blockchain_rid, context.chainRid);
  ensure(isIssuer, 'UNAUTHORIZED BURNING: Assets can only be burned on issuing chain');
  checkAmount(amount);
  debit(context, account, asset, amount);
  context.db.update(assets, asset, { supply: asset.supply - amount });
}

export function move(
  context: OperationContext,
  from: Account,
  to: Account,
  asset: Asset,
  amount: bigint,
): void {
  checkAmount(amount);
  ensure(from.rowid !== to.rowid, 'SELF TRANSFER: Sender and receiver have to be different');
  debit(context, from, asset, amount);
  credit(context, to, asset, amount);
}

export function checkAmount(amount: bigint, label = 'Parameter amount'): void {
  const invalid = `INVALID AMOUNT: ${label}: value must be`;
  ensure(amount > 0n, `${invalid} non-zero positive, actual: ${amount}`);
  ensure(amount < AMOUNT_LIMIT, `${invalid} lower than 2^256, actual: ${amount}`);
}

export function debit(context: OperationContext, account: Account, asset: Asset, amount: bigint): void {
  const { db } = context;
  const balance =
    db.find(balances, { account: account.id, asset: asset.id }) ??
    fail(
      `INSUFFICIENT BALANCE: User does not have asset <${bytesToText(asset.id)}> in account <${bytesToText(account.id)}>`,
    );
  ensure(balance.amount >= amount, 'INSUFFICIENT BALANCE: Balance is too low');
  if (balance.amount === amount) db.delete(balances, { rowid: balance.rowid });
  else db.update(balances, balance, { amount: balance.amount - amount });
  record(context, { account: account.id, asset: asset.id, delta: amount, is_input: true });
}

export function credit(context: OperationContext, account: Account, asset: Asset, amount: bigint): void {
  const key = { account: account.id, asset: asset.id };
  const balance = context.db.find(balances, key);
  if (balance) context.db.update(balances, balance, { amount: balance.amount + amount });
  else context.db.create(balances, { ...key, amount });
  record(context, { ...key, delta: amount, is_input: false });
}

export function record(
  { db, txRid, index, operation, height }: OperationContext,
  change: Pick<Row<typeof historyEntries>, 'account' | 'asset' | 'delta' | 'is_input'>,
): void {
  const place = { tx_rid: txRid, op_index: index, operation_name: operation.name, block_height: height };
  db.create(historyEntries, { ...change, ...place });
}
