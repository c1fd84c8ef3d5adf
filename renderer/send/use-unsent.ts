import { useEffect, useEffectEvent } from 'react';
import type { Asset } from '../../shared/assets.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import type { AccountId, ChainRid } from '../../shared/ids.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { createKeyedState } from '../ui/keyed-state.ts';

/** What is typed in Send. It outlasts a look at another screen. */
interface Unsent {
  from: AccountRef | null;
  /** The chain that `to` was typed for. */
  toChain: ChainRid | null;
  to: string;
  /** Fixed once an amount is typed, so that no other account or balance makes it an amount of something else. */
  asset: Asset | null;
  amount: string;
  memo: string;
}

const BLANK: Unsent = { from: null, toChain: null, to: '', asset: null, amount: '', memo: '' };
const useStored = createKeyedState(BLANK);
const isBegun = ({ to, amount }: Unsent) => to !== '' || amount !== '';

/** The account of a payment that is partly typed. */
export function useUnsentFrom(): AccountRef | null {
  const [unsent] = useStored('payment');
  return isBegun(unsent) ? unsent.from : null;
}

export function useUnsent(from: AccountRef) {
  const { route } = useNavigation();
  const [stored, update] = useStored('payment');
  // On another chain the same id may be someone else's, so nothing typed carries over.
  const here = (unsent: Unsent) => (unsent.from?.chainRid === from.chainRid ? unsent : BLANK);
  const set = (changes: Partial<Unsent>) => update((before) => ({ ...here(before), ...changes, from }));

  const changeAccount = useEffectEvent((accountId: AccountId) => {
    const unsent = here(stored);
    update(() => ({ ...unsent, from: { ...from, accountId }, asset: unsent.amount ? unsent.asset : null }));
  });
  useEffect(() => changeAccount(from.accountId), [from.accountId]);

  const begin = useEffectEvent((to = '', asset: Asset | null = null) => set({ ...BLANK, to, asset }));
  useEffect(() => {
    if (route.recipient !== undefined || route.asset) begin(route.recipient, route.asset);
  }, [route]);

  // The chain and the asset of a payment that has been sent are not those of the next visit.
  const leave = useEffectEvent(() => update((before) => (isBegun(before) ? before : BLANK)));
  useEffect(() => () => leave(), []);
  return [here(stored), set] as const;
}
