import { equalBytes } from '../../../shared/bytes.ts';
import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { type Fields, operationArguments } from '../dapp/records.ts';
import { bytes, integer, nullable } from '../dapp/types.ts';
import { requiresMemo } from '../dapps/memos.ts';
import { amountText, balances, move } from '../ft4/assets.ts';
import { type AuthenticatedOperation, authenticatedOperation } from '../ft4/auth.ts';
import { evmSignaturesParameters } from '../ft4/signatures.ts';
import { strategy } from '../ft4/strategies/registration.ts';
import { chainAccount, chrOf, ECONOMY, Network, settingsOf } from './model.ts';
import { providerOf } from './providers.ts';
import {
  addStake,
  changeStake,
  delegation,
  isSameProvider,
  NO_CHANGE,
  providerAt,
  requestWithdrawal,
  stakes,
} from './stakes.ts';

const LEAST_TOKENS_TO_OPEN = 10;

export const stakingOperations = new Module(ECONOMY);

function define<F extends Fields>(name: string, operation: AuthenticatedOperation<F>): void {
  authenticatedOperation(stakingOperations, name, { ...operation, isOverridable: false });
}

/** A provider that has been removed is accepted, as on the real chain. */
function delegate(context: Context, account_id: Uint8Array, pubkey: Uint8Array | null): void {
  if (pubkey) ensure(providerOf(context, pubkey).tier === 'NODE_PROVIDER', 'Provider is not node provider');
  const movable = context.db
    .all(stakes, { account_id, balance: { above: 0 } })
    .filter(({ network, withdrawal_at }) => network === 'CHR' || withdrawal_at === null)
    .filter((stake) => !isSameProvider(providerAt(stake, context.time), pubkey));
  ensure(movable.length > 0, 'No available staker states to delegate');
  for (const stake of movable) {
    changeStake(context, stake, { ...delegation(context, stake, pubkey), withdrawal_at: null });
  }
}

define('staking_deposit_native', {
  parameters: { amount: integer, delegateTo: nullable(bytes) },
  flags: ['T'],
  message(context, { amount, delegateTo }) {
    const chr = chrOf(context);
    return (
      `\nto transfer ${amountText(BigInt(amount), chr)} ${chr.symbol} from account {account_id} \nto deposit account.` +
      (delegateTo ? `\nand delegate to provider ${bytesToText(delegateTo)}.` : '')
    );
  },
  run(context, { amount, delegateTo }, { account }) {
    ensure(!requiresMemo(context, account.id), 'Operation not allowed for memo account');
    ensure(amount > 0, "Can't deposit nothing (or less)!");
    const chr = chrOf(context);
    const held = context.db.find(balances, { account: account.id, asset: chr.id })?.amount ?? 0n;
    ensure(held >= amount, 'Insufficient funds to deposit.');
    move(context, account, chainAccount(context, 'DEPOSIT'), chr, BigInt(amount));
    addStake(context, account.id, 'CHR', amount);
    if (delegateTo) delegate(context, account.id, delegateTo);
  },
});

define('staking_request_withdrawal', {
  parameters: {},
  flags: [],
  message: () => ' to request a withdrawal.',
  run(context, _, { account }) {
    const stake =
      context.db.find(stakes, { account_id: account.id, network: 'CHR' }) ??
      fail(`No staker state for ${bytesToText(account.id)}`);
    ensure(stake.withdrawal_at === null, 'Only one withdrawal request allowed at a time');
    ensure(stake.balance > 0, 'Balance must be over 0');
    requestWithdrawal(context, stake);
  },
});

define('staking_cancel_withdrawal', {
  parameters: {},
  flags: [],
  message: () => ' to cancel withdrawal.',
  run(context, _, { account }) {
    const stake = context.db.find(stakes, { account_id: account.id, network: 'CHR' });
    ensure(stake?.withdrawal_at, 'No withdrawal requests found');
    changeStake(context, stake, { ...NO_CHANGE, withdrawal_at: null });
  },
});

define('staking_delegate', {
  parameters: { pubkey: nullable(bytes) },
  flags: [],
  message: () => ' to set the provider.',
  run(context, { pubkey }, { account }) {
    const stake = context.db.find(stakes, { account_id: account.id, balance: { above: 0 } });
    ensure(stake, 'Need stake to delegate.');
    delegate(context, account.id, pubkey);
  },
});

/** What an address without an account has staked on BSC or ETH. */
export const provisionalStakes = stakingOperations.entity(
  'provisional_stake',
  { address: bytes, network: Network, balance: integer },
  { keys: [['address', 'network']] },
);

stakingOperations.query(
  'get_provisional_stake_balance',
  { address: bytes, network: Network },
  integer,
  ({ db }, where) => db.find(provisionalStakes, where)?.balance ?? 0,
);

// The registration has checked every signature in `evm_signatures` by the time that this runs.
strategy(stakingOperations, 'ras_staking', { evm_address: bytes }, (context, account, { evm_address }) => {
  const { db, operations, index } = context;
  const consent = operations[index - 2];
  const signers =
    consent?.name === 'ft4.evm_signatures'
      ? operationArguments(evmSignaturesParameters, consent.args).signers
      : [];
  ensure(
    signers.some((signer) => equalBytes(signer, evm_address)),
    `MISSING SIGNATURE: Missing signature for address <${bytesToText(evm_address)}>`,
  );
  const held = db.all(provisionalStakes, { address: evm_address });
  const least = LEAST_TOKENS_TO_OPEN * 10 ** settingsOf(context).asset_decimals;
  ensure(
    held.reduce((sum, { balance }) => sum + balance, 0) >= least,
    'Insufficient stake to open an account',
  );
  for (const { network, balance } of held) addStake(context, account.id, network, balance);
  db.delete(provisionalStakes, { address: evm_address });
});
