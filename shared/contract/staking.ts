import * as z from 'zod';
import { ChainRid, SignerId } from '../ids.ts';
import type { Provider, Stake, StakingWaits } from '../staking.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

export interface StakingView {
  stake: Stake;
  /** Those that can be chosen. */
  providers: Provider[];
  waits: StakingWaits;
  /** The base reward of a year, as a part of the stake. */
  rate: number;
  /** `due` is the base reward that is earned and not yet paid. */
  rewards: { paid: bigint; due: bigint };
  /** The provider whose removal has left the stake without one. */
  lostProvider: SignerId | null;
  demandsMemo: boolean;
}

const ofAccount = { account: AccountRef };
const provider = z.nullable(SignerId);

export const staking = {
  /** The chains that answer and have staking. */
  'staking.chains': takes({}).gives<ChainView[]>(),
  /** These two ask the chain. What Home shows of a stake is stored, and comes with `accounts.list`. */
  'staking.show': takes(ofAccount).gives<StakingView>(),
  'staking.providers': takes({ chainRid: ChainRid }).gives<(Provider & { staked: bigint })[]>(),

  /** With no provider, the stake keeps the one that it has. A pending withdrawal is cancelled first. */
  'staking.add': takes({ ...ofAccount, amount: z.bigint().positive(), provider }).gives<Requested>(),
  /** With no provider, the stake leaves the one that it has. */
  'staking.delegate': takes({ ...ofAccount, provider }).gives<Requested>(),
  'staking.withdraw': takes(ofAccount).gives<Requested>(),
  'staking.cancelWithdrawal': takes(ofAccount).gives<Requested>(),
  /** On the sandbox only. */
  'staking.skipWaits': takes({ chainRid: ChainRid }).gives(),
};
