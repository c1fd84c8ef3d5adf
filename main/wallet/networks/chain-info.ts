import { tokensOf } from '../../chain.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';

export function chainInfoCalls({ chains }: { chains: Chains }): Calls<'chain'> {
  return {
    'chain.info': async ({ chainRid }) => (await tokensOf(await chains.open(chainRid)).info?.()) ?? null,
  };
}
