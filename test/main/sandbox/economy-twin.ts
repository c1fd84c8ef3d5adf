// The sandbox's economy chain with the RID, settings and stand-in operations of the recorded one.
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { bigInteger, bytes, integer } from '../../../main/sandbox/dapp/types.ts';
import { economyChain } from '../../../main/sandbox/economy/chain.ts';
import { chrOf, ECONOMY, Network } from '../../../main/sandbox/economy/model.ts';
import { provisionalStakes } from '../../../main/sandbox/economy/operations.ts';
import { setProvider } from '../../../main/sandbox/economy/practice.ts';
import { providerFields, providerOf } from '../../../main/sandbox/economy/providers.ts';
import { shareEarnings } from '../../../main/sandbox/economy/rewards.ts';
import { addStake, requestWithdrawal, stakes } from '../../../main/sandbox/economy/stakes.ts';
import { createAccount } from '../../../main/sandbox/ft4/accounts.ts';
import { mint } from '../../../main/sandbox/ft4/assets.ts';
import { Descriptor } from '../../../main/sandbox/ft4/descriptors.ts';
import { recordedEconomy } from '../../support/recordings.ts';
import { configurationOf } from '../../support/sandbox.ts';

const recorded = configurationOf(recordedEconomy).gtx.rell.moduleArgs;
const standIns = new Module(ECONOMY);

standIns.operation('register_account', { pubkey: bytes }, (context, { pubkey }) => {
  const account = createAccount(context, Descriptor.read([0, [['A', 'T'], pubkey], null], 'strict'));
  mint(context, account, chrOf(context), recorded[ECONOMY].amount_to_mint);
});
standIns.operation('standin_provider', providerFields, setProvider);
standIns.operation('standin_provider_reward', { pubkey: bytes, amount: bigInteger }, (context, args) =>
  shareEarnings(context, providerOf(context, args.pubkey), args.amount),
);
standIns.operation('standin_evm_stake', { id: bytes, network: Network, amount: integer }, (context, args) =>
  addStake(context, args.id, args.network, args.amount),
);
standIns.operation(
  'standin_evm_stake_without_account',
  { address: bytes, network: Network, balance: integer },
  ({ db }, stake) => db.create(provisionalStakes, stake),
);
standIns.operation(
  'standin_evm_withdrawal_request',
  { account_id: bytes, network: Network },
  (context, args) => requestWithdrawal(context, context.db.get(stakes, args)),
);

/** The rules for opening an account stay the sandbox's own, since those are to be compared. */
export function economyTwin() {
  const { iid, name, blockchainRid: rid } = recordedEconomy;
  const chain = economyChain({ iid, name, rid });
  const { gtx } = chain.configuration;
  const { moduleArgs } = gtx.rell;
  const { rules } = moduleArgs['lib.ft4.core.accounts.strategies.transfer'];
  const { asset: prices } = moduleArgs['lib.ft4.core.accounts.strategies.transfer.fee'];
  for (const asset of [...rules.flatMap((rule) => rule.asset), ...prices])
    asset.name = recorded[ECONOMY].asset_name;
  moduleArgs[ECONOMY] = Object.fromEntries(
    Object.entries(recorded[ECONOMY]).filter(([key]) => key in moduleArgs[ECONOMY]),
  );
  return { ...chain, modules: [standIns, ...chain.modules], configuration: { gtx }, setUp: undefined };
}
