import { equalBytes } from '../../../../shared/bytes.ts';
import { deadlines } from '../../chain/deadlines.ts';
import { transactions } from '../../chain/ledger.ts';
import { bytesToText, ensure, fail } from '../../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../../dapp/module.ts';
import type { Row } from '../../dapp/tables.ts';
import {
  bigInteger,
  boolean,
  bytes,
  integer,
  list,
  nullable,
  rowid,
  set,
  text,
  withDefault,
} from '../../dapp/types.ts';
import { type Account, systemAccount } from '../accounts.ts';
import { amountText, assetOf, flatAssetView, move } from '../assets.ts';
import { Page, pageOf, paging } from '../pages.ts';
import { DAY } from '../settings.ts';
import { depositPools } from '../transfers.ts';
import { afterRegistration, signatureExemptions, strategy } from './registration.ts';
import { parties, rulesAllowing, transferRules } from './transfer-rules.ts';

const pool = new Module(transferRules.name, 'ft4');
const listing = new Module('lib.ft4.external.accounts.strategies', 'ft4');

/** What the three transfer strategies share: money sent to an id without an account waits in a pool. */
export const depositModules = [transferRules, pool, listing];

const deposits = pool.entity(
  'account_creation_transfer',
  {
    transaction_tx_rid: bytes,
    op_index: integer,
    ...parties,
    asset_id: bytes,
    amount: bigInteger,
    /** What the rules allowed when the money was sent. */
    strategies: list(text),
    timeout_days: integer,
    timestamp: integer,
    state: pool.enum('account_creation_state', ['pending', 'done', 'recalled']),
    final_tx_rid: bytes,
    final_op_index: integer,
  },
  { indexes: [['recipient_id'], ['transaction_tx_rid', 'op_index']] },
);
type Deposit = Row<typeof deposits>;

/** The chain's one account of this type. */
export function collectingAccount(context: Context, type: 'FT4_POOL' | 'FT4_FEE'): Account {
  return systemAccount(context, context.hash(type + bytesToText(context.chainRid)), type);
}

function waitingFor({ db }: Context, recipient_id: Uint8Array): Deposit[] {
  return db.all(deposits, { recipient_id, state: 'pending' });
}

function hasTimedOut({ time }: Context, { timestamp, timeout_days }: Deposit): boolean {
  return time - timestamp > timeout_days * DAY;
}

function settle(context: OperationContext, deposit: Deposit, state: 'done' | 'recalled') {
  context.db.update(deposits, deposit, { state, final_tx_rid: context.txRid, final_op_index: context.index });
  return { asset: assetOf(context, deposit.asset_id), amount: deposit.amount };
}

function payOutAll(context: OperationContext, account: Account): void {
  for (const deposit of waitingFor(context, account.id)) {
    const { asset, amount } = settle(context, deposit, 'done');
    move(context, collectingAccount(context, 'FT4_POOL'), account, asset, amount);
  }
}

/** Pays a new account all that waits for it. At least one deposit must qualify it for the strategy. */
export function claimDeposits(context: OperationContext, account: Account, strategyName: string): void {
  const waiting = waitingFor(context, account.id);
  ensure(
    waiting.length > 0,
    `MISSING TRANSFER: No pending transfer to account id <${bytesToText(account.id)}>`,
  );
  ensure(
    waiting.some(({ strategies }) => strategies.includes(strategyName)),
    'REGISTRATION ERROR: Insufficient amount of asset transferred',
  );
  payOutAll(context, account);
}

afterRegistration.extend(pool, payOutAll);

// A client counts from the deposit's own block, which is later than the time that the deposit holds.
deadlines.extend(pool, ({ db }) =>
  db
    .all(deposits, { state: 'pending' })
    .map(
      ({ transaction_tx_rid: rid, timeout_days }) =>
        db.get(transactions, { rid }).timestamp + timeout_days * DAY,
    ),
);

// An id's own account on another chain has signed for it there.
signatureExemptions.extend(
  pool,
  (context, strategyName, id) =>
    strategyName.startsWith('ft4.ras_transfer_') &&
    waitingFor(context, id).some(({ sender_id }) => equalBytes(sender_id, id)),
);

depositPools.extend(pool, {
  account: (context) => collectingAccount(context, 'FT4_POOL'),

  deposit(context, between, asset, amount) {
    const { sender_blockchain_rid, sender_id, recipient_id } = between;
    const rules = rulesAllowing(context, between, asset, amount);
    ensure(
      rules.length > 0,
      `TRANSFER NOT ALLOWED: Recipient account <${bytesToText(recipient_id)}> does not exist, and no rule was found ` +
        `that allows account creation with <${amountText(amount, asset)}> <${asset.symbol}> ` +
        `from account <${bytesToText(sender_id)}> of chain <${bytesToText(sender_blockchain_rid)}>`,
    );
    context.db.create(deposits, {
      transaction_tx_rid: context.txRid,
      op_index: context.index,
      ...between,
      asset_id: asset.id,
      amount,
      strategies: rules.flatMap((rule) => rule.strategies).sort(),
      timeout_days: Math.min(...rules.map((rule) => rule.timeout_days)),
      timestamp: context.time,
      state: 'pending',
      final_tx_rid: new Uint8Array(),
      final_op_index: -1,
    });
  },

  claimedBy: ({ db }, final_tx_rid, final_op_index) =>
    db
      .all(deposits, { final_tx_rid, final_op_index, state: 'done' })
      .map(({ transaction_tx_rid, op_index }) => ({ tx_rid: transaction_tx_rid, op_index })),

  release(context, from, transaction_tx_rid, op_index) {
    const deposit =
      context.db.find(deposits, { transaction_tx_rid, op_index, ...from, state: 'pending' }) ??
      fail('RECALL ERROR: No pending transfer found');
    ensure(hasTimedOut(context, deposit), 'RECALL ERROR: This transfer has not timed out yet');
    return settle(context, deposit, 'recalled');
  },
});

const Expiry = pool.enum('pending_transfer_expiration_state', ['expired', 'valid']);
const PendingFilter = pool.struct('pending_transfer_filter', { state: nullable(list(Expiry)) });

pool.query(
  'get_pending_transfer_strategies',
  { recipient_id: bytes, filter: withDefault(nullable(PendingFilter), null) },
  set(text),
  (context, { recipient_id, filter }) => {
    const wanted = waitingFor(context, recipient_id).filter(
      (deposit) => filter?.state?.includes(hasTimedOut(context, deposit) ? 'expired' : 'valid') ?? true,
    );
    return [...new Set(wanted.flatMap(({ strategies }) => strategies))];
  },
);

pool.query(
  'has_pending_create_account_transfer_for_strategy',
  { strategy_name: text, ...parties, asset_id: bytes, amount: bigInteger },
  boolean,
  ({ db }, { strategy_name, ...where }) =>
    db
      .all(deposits, { ...where, state: 'pending' })
      .some(({ strategies }) => strategies.includes(strategy_name)),
);

const DepositFilter = listing.struct('account_creation_transfer_filter', {
  rowids: nullable(list(rowid)),
  transaction_tx_rid: nullable(bytes),
  op_index: nullable(integer),
  recipient_id: nullable(bytes),
});

listing.query(
  'get_account_creation_transfers_filtered',
  { account_creation_transfer_filter: nullable(DepositFilter), ...paging },
  Page,
  (context, { account_creation_transfer_filter: filter, ...args }) => {
    const { rowids, ...where } = { ...filter };
    return pageOf(context, args, { entity: deposits, where: { ...where, rowid: rowids } }, (deposit) => {
      const { rowid, op_index, strategies, timeout_days, ...told } = deposit;
      const asset = assetOf(context, deposit.asset_id);
      return { ...told, ...flatAssetView('asset_', asset), asset_total_supply: asset.supply };
    });
  },
);

export const transferOpenStrategy = new Module(`${transferRules.name}.open`, 'ft4');
strategy(transferOpenStrategy, 'ras_transfer_open', {}, (context, account) =>
  claimDeposits(context, account, 'open'),
);
