import type { Asset, Balance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { StakingView } from '../../shared/contract/staking.ts';
import { formatPercent, nativePart, type Provider, providerName, type Stake } from '../../shared/staking.ts';
import { formatTime } from '../../shared/time.ts';

export function shareInWords({ share, nextShare }: Provider): string {
  const later = nextShare ? `, and ${formatPercent(nextShare.share)} from ${formatTime(nextShare.at)}` : '';
  return `Passes on ${formatPercent(share)} of what it earns${later}.`;
}

/** The stake's provider, and what is about to become of that. */
export function providerStatus({ stake, providers }: StakingView) {
  const key = (nativePart(stake) ?? stake.parts[0])?.provider ?? null;
  const title = key ? `With ${providerName(key, providers)}` : 'No provider';
  if (!stake.change) return { key, title, change: null };
  const { provider, at, isDropped } = stake.change;
  const next = provider && providerName(provider, providers);
  if (isDropped)
    return { key, title, change: `The change to ${next} will not happen, because it has been removed.` };
  return {
    key,
    title,
    change: `${next ? `Changes to ${next}` : 'The stake leaves this provider, and stops earning,'} on ${formatTime(at)}.`,
  };
}

/** Why the stake does not earn or will stop, unless that is what a withdrawal was asked for. */
export function stakeProblem({ stake, providers, lostProvider, demandsMemo }: StakingView): string | null {
  const staying = stake.parts.filter(({ withdrawalAt }) => withdrawalAt === null);
  if (demandsMemo) {
    return 'This account requires memos, so it cannot stake, and the chain may fail to pay it. Stop requiring them under Receive.';
  }
  if (staying.some(({ provider }) => provider === null)) {
    const stake = staying.every(({ provider }) => provider === null) ? 'The stake' : 'A part of the stake';
    return `${lostProvider ? 'Its provider has been removed. ' : ''}${stake} earns nothing until you choose a provider.`;
  }
  if (staying.some(({ provider }) => !providers.some(({ key }) => key === provider))) {
    return 'The stake is with a provider that no longer runs nodes, and may earn nothing. Choose another.';
  }
  if (stake.change?.provider === null && staying.length === stake.parts.length) {
    return `The stake stops earning on ${formatTime(stake.change.at)}, but stays locked. Choose another provider now, or the same one after that.`;
  }
  return null;
}

export function freeBalance({ freeToStake }: AccountView, asset: Asset): Balance {
  return { asset, amount: freeToStake };
}

export function stakedTotal({ asset, parts }: Stake): Balance {
  return { asset, amount: parts.reduce((sum, { amount }) => sum + amount, 0n) };
}
