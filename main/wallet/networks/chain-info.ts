import { tokensOf } from '../../chain.ts';
import type { Calls, Parts } from '../calls.ts';

export function chainInfoCalls({ chains }: Parts): Calls<'chain'> {
  return {
    'chain.info': async ({ chainRid }) => (await tokensOf(await chains.open(chainRid)).info?.()) ?? null,
  };
}
