import type { ChainView } from '../../shared/contract/networks.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { useApiQuery } from '../api/hooks.ts';

export function useChain(chainRid: ChainRid | null): ChainView | undefined {
  return useApiQuery('networks.list', {})
    .flatMap(({ chains }) => chains)
    .find(({ rid }) => rid === chainRid);
}
