import { shortId } from '../../../shared/ids.ts';
import { tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import { isSupported } from '../../tokens/library.ts';
import { readNames } from '../accounts/names.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { CrossChainTransfers } from './transfers.ts';

interface Dependencies {
  store: Store;
  chains: Chains;
  crossChain: CrossChainTransfers;
}

export function crossChainCalls({ store, chains, crossChain }: Dependencies): Calls<'crossChain'> {
  return {
    async 'crossChain.destinations'({ chainRid }) {
      const all = await chains.on();
      const network = all.find(({ rid }) => rid === chainRid)?.network;
      if (!network?.directoryRid) return [];
      const near = all.filter(
        ({ networkId, facts }) => networkId === network.id && isSupported(facts.library),
      );
      const opened = await Promise.all(near.map(({ rid }) => chains.open(rid)));
      const able = opened.filter(
        (chain) => tokensOf(chain).crossChain && !chain.facts.library?.lacks?.includes('assets'),
      );
      const others = able.filter(({ rid }) => rid !== chainRid);
      return others.length < able.length ? others.map((chain) => chains.viewOf(chain, network)) : [];
    },

    async 'crossChain.list'() {
      const [stored, views, nameOf] = await Promise.all([
        store.crossChain.list(),
        chains.views(),
        readNames(store),
      ]);
      return stored.flatMap(
        ({ txRid, opIndex, chainRid, asset, progress, terms: { from, to, amount, hops, deadline } }) => {
          const chain = views.find(({ rid }) => rid === chainRid);
          if (!chain) return [];
          const route = [chainRid, ...hops].map(
            (hop) => views.find(({ rid }) => rid === hop)?.name ?? `chain ${shortId(hop)}`,
          );
          const toChain = hops.at(-1) ?? chainRid;
          const name = nameOf({ chainRid: toChain, accountId: to });
          return {
            txRid,
            opIndex,
            chain,
            from,
            to: { id: to, name },
            toChain,
            asset,
            amount,
            route,
            deadline,
            progress,
          };
        },
      );
    },

    'crossChain.resume': (ref) => crossChain.resume(ref),
    'crossChain.refund': (ref) => crossChain.refund(ref),
  };
}
