import { fromHex } from '../../../shared/bytes.ts';
import { ensure } from '../dapp/errors.ts';
import { Module, type OperationContext } from '../dapp/module.ts';
import type { Values } from '../dapp/records.ts';
import { bigInteger, bytes, integer } from '../dapp/types.ts';
import { accounts } from '../ft4/accounts.ts';
import { mint, move, registerAsset } from '../ft4/assets.ts';
import { hasSigned } from '../ft4/signatures.ts';
import { depositPoolFor } from '../ft4/transfers.ts';
import { chainAccount, chrOf, ECONOMY, Network, SYSTEM_ACCOUNTS, settingsOf } from './model.ts';
import { provisionalStakes } from './operations.ts';
import { providerFields, providers } from './providers.ts';
import { schedule, startPayouts } from './rewards.ts';
import { addStake, changeStake, dropProvider, stakes } from './stakes.ts';

const ADDRESS_SIZE = 20;

/** In mainnet's transfer rules, these chains that do not exist stand for the bridges from Ethereum and BSC. */
export const BRIDGES = {
  ETH: fromHex('4EED8C21E3AAB544F172945859E466E55CE3E60180D0C314DB648658CE8DC2A6'),
  BSC: fromHex('BB3B3F342048A851B994BFD29995AF5F0B7C1D3E604F1A53C1E164677FA108BF'),
};

/** What stands in for the world around an economy chain: providers, an exchange, the bridge and the passing of days. */
export const economyPractice = new Module(ECONOMY);

function ensureAdmin(context: OperationContext): void {
  ensure(hasSigned(context, settingsOf(context).admin_pubkey), 'ADMIN REQUIRED: Expected admin signature');
}

economyPractice.operation('init', {}, (context) => {
  ensureAdmin(context);
  const { asset_name: name, asset_symbol: symbol, asset_decimals: decimals } = settingsOf(context);
  registerAsset(context, { name, symbol, decimals, icon_url: '', type: 'ft4' });
  for (const type of SYSTEM_ACCOUNTS) chainAccount(context, type);
  startPayouts(context);
});

export function setProvider(context: OperationContext, fields: Values<typeof providerFields>): void {
  ensureAdmin(context);
  const share = settingsOf(context).staking_default_rewards_share;
  const known = context.db.find(providers, { pubkey: fields.pubkey });
  if (known) context.db.update(providers, known, fields);
  else context.db.create(providers, { ...fields, share, next_share: share, next_share_at: 0 });
  if (!fields.active) dropProvider(context, fields.pubkey);
}

economyPractice.operation('practice_provider', providerFields, setProvider);

/** New tokens from outside. Where the id has no account, they wait under the rule that the sender's chain matches. */
function receive(
  context: OperationContext,
  sender_blockchain_rid: Uint8Array,
  recipient_id: Uint8Array,
  amount: bigint,
): void {
  ensureAdmin(context);
  const [sender, pool] = [chainAccount(context, 'PRACTICE_EXCHANGE'), depositPoolFor(context, recipient_id)];
  const recipient = context.db.find(accounts, { id: recipient_id });
  mint(context, sender, chrOf(context), amount);
  move(context, sender, recipient ?? pool.account(context), chrOf(context), amount);
  const parties = { sender_blockchain_rid, sender_id: sender.id, recipient_id };
  if (!recipient) pool.deposit(context, parties, chrOf(context), amount);
}

economyPractice.operation(
  'practice_transfer',
  { recipient_id: bytes, amount: bigInteger },
  (context, { recipient_id, amount }) => receive(context, context.chainRid, recipient_id, amount),
);

// The bridge pays the id that an EVM address would open, and no other.
economyPractice.operation(
  'practice_bridge_deposit',
  { address: bytes, amount: bigInteger },
  (context, { address, amount }) => {
    ensure(address.length === ADDRESS_SIZE, 'Only an EVM address can deposit through the bridge');
    receive(context, BRIDGES.ETH, context.hash(address), amount);
  },
);

economyPractice.operation(
  'practice_evm_stake',
  { address: bytes, network: Network, amount: integer },
  (context, { address, network, amount }) => {
    ensureAdmin(context);
    ensure(network !== 'CHR' && amount > 0, 'Name BSC or ETH, and an amount above 0');
    const { db } = context;
    const account = db.find(accounts, { id: context.hash(address) });
    if (account) return addStake(context, account.id, network, amount);
    const balance = amount + (db.find(provisionalStakes, { address, network })?.balance ?? 0);
    db.delete(provisionalStakes, { address, network });
    db.create(provisionalStakes, { address, network, balance });
  },
);

// Anyone may bring forward all that waits: the next rewards, changes of provider and withdrawals.
economyPractice.operation('practice_skip_waits', {}, (context) => {
  const { db, time } = context;
  for (const round of db.all(schedule)) db.update(schedule, round, { next_payout_at: time });
  for (const stake of db.all(stakes)) {
    const { change_at, withdrawal_at } = stake;
    changeStake(context, stake, {
      ...(change_at !== null && change_at > time && { change_at: time }),
      withdrawal_at: withdrawal_at && time,
    });
  }
});
