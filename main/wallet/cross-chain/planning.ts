import { isDeepStrictEqual } from 'node:util';
import type { Asset } from '../../../shared/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { type Chain, tokensIfAny, tokensOf } from '../../chain.ts';
import type { TransactionBody } from '../../postchain/transaction.ts';
import type { CrossChainFacts, Facts } from '../../review/facts.ts';
import type { Intent } from '../../signing/draft.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { CrossChainTransfer } from '../../tokens/cross-chain.ts';
import { AssetChangedError } from '../../tokens/pinned-assets.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { idsOfKeys } from '../accounts/lookup.ts';
import { refusalOf, termsOf } from '../accounts/recipient.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { CrossChainError, findRoute } from './route.ts';

/** As long as the official client allows. Only after it can the tokens be refunded. */
const TIME_TO_ARRIVE_MS = DAY_MS;

interface Dependencies {
  store: Store;
  chains: Chains;
}

/** The route of a transfer, and what it would meet at the end. The source chain checks neither. */
async function lookAhead(
  { store, chains }: Dependencies,
  source: ChainRid,
  target: ChainRid,
  transfer: Transfer,
  asset: Asset,
) {
  const route = await findRoute(chains, source, target, asset);
  const last = route.at(-1);
  if (!last) throw new CrossChainError('The route ends on the chain on which it begins.');
  const { tokens } = last;
  const arriving = { ...transfer, source };
  const [terms, delays, wallet] = await Promise.all([
    termsOf(arriving, tokens),
    tokens.unclaimed?.delays(),
    walletFacts(store, target),
  ]);
  const refusal = terms.demandsMemo
    ? 'This recipient requires a memo, and a transfer between chains cannot carry one. Send to an account of your own there, and pay from that.'
    : refusalOf(arriving, asset, terms);
  const facts: CrossChainFacts = {
    names: route.map((stop) => stop.name),
    refusal,
    wallet,
    isRegistered: terms.isRegistered,
    opensOwn: !terms.isRegistered && idsOfKeys(await store.keys.list(), tokens).has(transfer.to),
    recallDelay: delays?.(arriving),
    openingPrice: terms.isRegistered ? null : await tokens.unclaimed?.openingPrice(arriving),
  };
  return { hops: route.map(({ rid }) => rid), facts };
}

export function crossChainIntent(
  deps: Dependencies & { host: Host },
  transfer: Transfer,
  target: ChainRid,
  asset: Asset,
): Intent {
  return async (chain, context) => {
    const { hops, facts } = await lookAhead(deps, chain.rid, target, transfer, asset);
    const { crossChain } = tokensOf(chain);
    if (transfer.memo) throw new CrossChainError('A transfer between chains cannot carry a memo.');
    if (facts.refusal || !crossChain)
      throw new CrossChainError(facts.refusal ?? 'This chain cannot send to others.');
    // A proposal can be signed long after it is drafted, and its time to arrive begins then.
    const start = Math.max(deps.host.clock.now(), context.moment.time, context.lastsUntil ?? 0);
    return crossChain.planStart({ ...transfer, hops, deadline: start + TIME_TO_ARRIVE_MS }, context);
  };
}

/** What the review of a transaction is told of the transfers to other chains in it, whoever drafted them. */
export async function crossChainFacts(
  deps: Dependencies,
  chain: Chain,
  body: TransactionBody,
): Promise<Pick<Facts, 'crossChain'>> {
  const tokens = tokensIfAny(chain);
  const known: [CrossChainTransfer, CrossChainFacts][] = [];
  for (const terms of tokens?.crossChain?.transfersIn(body).values() ?? []) {
    try {
      const [asset, target] = [await tokens?.asset(terms.assetId), terms.hops.at(-1)];
      if (!asset || !target) continue;
      const { hops, facts } = await lookAhead(deps, chain.rid, target, terms, asset);
      const proper = `This is not the asset’s route, which is ${facts.names.join(' → ')}. On another the tokens can be stranded.`;
      known.push([terms, isDeepStrictEqual(hops, terms.hops) ? facts : refused(proper)]);
    } catch (error) {
      // A chain that does not answer leaves the route unchecked, and the review says so.
      if (!(error instanceof LatchkeyError) || error instanceof AssetChangedError) throw error;
      if (error instanceof CrossChainError) known.push([terms, refused(error.message)]);
    }
  }
  return { crossChain: (wanted) => known.find(([terms]) => isDeepStrictEqual(terms, wanted))?.[1] };
}

function refused(refusal: string): CrossChainFacts {
  return {
    names: [],
    refusal,
    wallet: undefined,
    isRegistered: undefined,
    opensOwn: false,
    recallDelay: undefined,
  };
}
