import { formatBalance } from '../../../shared/assets.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { keptProvider, nativePart, type Provider, type Stake } from '../../../shared/staking.ts';
import { formatTime } from '../../../shared/time.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { CANCEL_WITHDRAWAL, delegateOperation, stakeOperation, WITHDRAW } from './operations.ts';
import { StakingError } from './staking.ts';

const MAX_STAKE = 2n ** 63n - 1n;

/** How an account stands on its chain, as far as its stake goes. */
export interface Standing {
  stake: Stake;
  providers: Provider[];
  /** Of the asset that is staked. */
  balance: bigint;
  demandsMemo: boolean;
}

/** The operations that make one change to a stake. It throws what the chain would refuse, or wrongly accept. */
export type StakeChange = (standing: Standing) => Operation[];

export function addToStake(amount: bigint, provider: SignerId | null): StakeChange {
  return ({ stake, providers, balance, demandsMemo }) => {
    if (demandsMemo) {
      throw new StakingError(
        'An account that requires memos cannot stake. Stop requiring them under Receive.',
      );
    }
    if (amount > balance) {
      const held = formatBalance({ asset: stake.asset, amount: balance });
      throw new StakingError(`The account has only ${held} that is free to stake.`);
    }
    if (amount > MAX_STAKE) throw new StakingError('That is more than the chain takes as a stake.');
    const native = nativePart(stake);
    // The chain refuses to be told the present provider again, and the coming one would start its wait anew.
    const named = provider === native?.provider || provider === keptProvider(stake) ? null : provider;
    checkActive(named, providers);
    // Adding alone ends a withdrawal too, but leaves the end of the delegation that came with it.
    return [...(native?.withdrawalAt ? cancelWithdrawal({ stake }) : []), stakeOperation(amount, named)];
  };
}

export function chooseProvider(provider: SignerId | null): StakeChange {
  return ({ stake, providers }) => {
    checkActive(provider, providers);
    const refusal = whyNotTo(provider, stake);
    if (refusal) throw new StakingError(refusal);
    return [delegateOperation(provider)];
  };
}

export function requestWithdrawal({ stake }: Pick<Standing, 'stake'>): Operation[] {
  const native = nativePart(stake);
  if (!native) {
    throw new StakingError(
      stake.parts.length > 0
        ? 'This stake lies on another network, and can be withdrawn only there.'
        : 'The account has no stake to withdraw.',
    );
  }
  if (native.withdrawalAt) {
    throw new StakingError(
      `The stake is being withdrawn already. It comes back on ${formatTime(native.withdrawalAt)}.`,
    );
  }
  return [{ name: WITHDRAW, args: [] }];
}

export function cancelWithdrawal({ stake }: Pick<Standing, 'stake'>): Operation[] {
  if (!nativePart(stake)?.withdrawalAt) {
    throw new StakingError('No withdrawal is pending. It has been paid back or cancelled already.');
  }
  return [{ name: CANCEL_WITHDRAWAL, args: [] }];
}

function checkActive(provider: SignerId | null, active: Provider[]): void {
  if (provider === null || active.some(({ key }) => key === provider)) return;
  throw new StakingError('That provider does not run nodes for Chromia, or no longer does. Choose another.');
}

function whyNotTo(provider: SignerId | null, stake: Stake): string | null {
  const movable = stake.parts.filter(({ network, withdrawalAt }) => network === 'CHR' || !withdrawalAt);
  const change = stake.change?.isDropped ? null : stake.change;
  const isWithdrawn = Boolean(nativePart(stake)?.withdrawalAt);
  if (stake.parts.length === 0)
    return 'The account has no stake yet. Stake first, and choose the provider then.';
  if (movable.length === 0)
    return 'All of this stake is being withdrawn on another network, so its provider cannot change.';
  if (change?.provider === provider)
    return `That change is under way already. It counts from ${formatTime(change.at)}.`;
  if (movable.some((part) => part.provider !== provider)) return null;
  if (provider === null) return 'The stake has no provider to leave.';
  if (isWithdrawn) return 'To stay with that provider, cancel the withdrawal.';
  return change
    ? `The stake leaves that provider on ${formatTime(change.at)}, and the chain cannot take that back. Choose it again after that.`
    : 'The stake is with that provider already.';
}
