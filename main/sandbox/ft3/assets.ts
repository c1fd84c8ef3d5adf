import { integer as toInteger } from '../../postchain/gtv/value.ts';
import { ensure } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import type { Row } from '../dapp/tables.ts';
import { bigInteger, exactInteger, list, nullable, text } from '../dapp/types.ts';
import { bytes } from './types.ts';

export const assetModel = new Module('lib.ft3.core', 'ft3');

const assetFields = { id: bytes, name: text, issuing_chain_rid: bytes };
export const assets = assetModel.entity('asset', assetFields, { keys: [['id']], indexes: [['name']] });

const balances = assetModel.entity(
  'balance',
  { account: bytes, asset: bytes, amount: bigInteger },
  { keys: [['account', 'asset']] },
);

export function registerAsset({ db, hash }: Context, name: string, issuing_chain_rid: Uint8Array): void {
  db.create(assets, { id: hash([name, issuing_chain_rid]), name, issuing_chain_rid });
}

/** Rell's integers do not wrap around. */
export function sum(left: bigint, right: bigint): bigint {
  ensure(BigInt.asIntN(64, left + right) === left + right, `Integer overflow: ${left} + ${right}`);
  return left + right;
}

export function credit({ db }: Context, account: Uint8Array, asset: Uint8Array, amount: bigint): void {
  const row = db.find(balances, { account, asset }) ?? db.create(balances, { account, asset, amount: 0n });
  db.update(balances, row, { amount: sum(row.amount, amount) });
}

export function debit({ db }: Context, account: Uint8Array, asset: Uint8Array, amount: bigint): void {
  const row = db.get(balances, { account, asset });
  ensure(row.amount >= amount, 'Balance is too low');
  db.update(balances, row, { amount: row.amount - amount });
}

const Asset = tuple(assetFields);
const assetView = ({ rowid, ...asset }: Row<typeof assets>) => asset;

const Balance = tuple({ id: bytes, name: text, amount: exactInteger, chain_id: bytes });

function balancesOf({ db }: Context, account: Uint8Array, asset?: Uint8Array) {
  return db.all(balances, { account, asset }).map((row) => {
    const { id, name, issuing_chain_rid } = db.get(assets, { id: row.asset });
    return { id, name, amount: toInteger(row.amount), chain_id: issuing_chain_rid };
  });
}

assetModel.query('get_asset_balances', { account_id: bytes }, list(Balance), (context, { account_id }) =>
  balancesOf(context, account_id),
);

assetModel.query(
  'get_asset_balance',
  { account_id: bytes, asset_id: bytes },
  nullable(Balance),
  (context, { account_id, asset_id }) => balancesOf(context, account_id, asset_id)[0] ?? null,
);

assetModel.query('get_asset_by_name', { name: text }, list(Asset), ({ db }, where) =>
  db.all(assets, where).map(assetView),
);

assetModel.query('get_asset_by_id', { asset_id: bytes }, Asset, ({ db }, { asset_id }) =>
  assetView(db.get(assets, { id: asset_id })),
);

assetModel.query('get_all_assets', {}, list(Asset), ({ db }) => db.all(assets).map(assetView));
