import type { AccountView } from '../../shared/contract/accounts.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { useApiQuery } from './hooks.ts';

export function refOf({ chain, id }: AccountView): AccountRef {
  return { chainRid: chain.rid, accountId: id };
}

/** One id may name an account on many chains. */
export function accountKey({ chain, id }: AccountView): string {
  return `${chain.rid}:${id}`;
}

export function accountOf(
  accounts: AccountView[],
  { chainRid, accountId }: AccountRef,
): AccountView | undefined {
  return accounts.find(({ chain, id }) => chain.rid === chainRid && id === accountId);
}

export function canSend(account: AccountView): boolean {
  return account.keys.length > 0;
}

/** The chains of the networks that are on. */
export function useEnabledChains(): ChainView[] {
  return useApiQuery('networks.list', {}).flatMap(({ enabled, chains }) => (enabled ? chains : []));
}

/** Those of them that can hold accounts. */
export function useTokenChains(): ChainView[] {
  return useEnabledChains().filter(({ library }) => library !== null);
}

export function useHasPassphrase(): boolean {
  const status = useApiQuery('vault.status', {});
  return status.state === 'open' && status.hasPassphrase;
}

/** Whether to show the Console, and RIDs, hash versions, ports and derivation paths. */
export function useDeveloperMode(): boolean {
  return useApiQuery('settings.get', {}).developerMode;
}
