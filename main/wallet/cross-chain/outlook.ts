import { isDeepStrictEqual } from 'node:util';
import type { Asset } from '../../../shared/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { type Chain, tokensIfAny, tokensOf } from '../../chain.ts';
import type { TransactionBody } from '../../postchain/transaction.ts';
import type { CrossingFacts, Facts } from '../../review/facts.ts';
import type { Intent } from '../../signing/draft.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { Passage } from '../../tokens/crosschain.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { idsOfKeys } from '../accounts/lookup.ts';
import { refusalOf, termsOf } from '../accounts/recipient.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { CrossingError, findRoute } from './route.ts';

/** As long as the official client allows. Only after it can the tokens be refunded. */
const TIME_TO_ARRIVE_MS = 24 * 3_600_000;

interface Needed {
  store: Store;
  chains: Chains;
}

/** The route of a transfer, and what it would meet at the end. The source chain checks neither. */
async function lookAhead(
  { store, chains }: Needed,
  source: ChainRid,
  target: ChainRid,
  transfer: Transfer,
  asset: Asset,
) {
  const route = await findRoute(chains, source, target, asset);
  const last = route.at(-1);
  if (!last) throw new CrossingError('The route ends on the chain on which it begins.');
  const { tokens } = last;
  const arriving = { ...transfer, source };
  const [terms, delays, wallet] = await Promise.all([
    termsOf(arriving, tokens),
    tokens.unclaimed?.delays(),
    walletFacts(store, target),
  ]);
  const refusal = terms.demandsMemo
    ? 'This recipient demands a memo, and a transfer between chains cannot carry one. Send to an account of your own there, and pay from that.'
    : refusalOf(arriving, asset, terms);
  const facts: CrossingFacts = {
    names: route.map((stop) => stop.name),
    refusal,
    wallet,
    isRegistered: terms.isRegistered,
    opensOwn: !terms.isRegistered && idsOfKeys(await store.keys.list(), tokens).has(transfer.to),
    recallDelay: delays?.(arriving),
  };
  return { hops: route.map(({ rid }) => rid), facts };
}

export function crossingIntent(
  deps: Needed & { host: Host },
  transfer: Transfer,
  target: ChainRid,
  asset: Asset,
): Intent {
  return async (chain, context) => {
    const { hops, facts } = await lookAhead(deps, chain.rid, target, transfer, asset);
    const { crosschain } = tokensOf(chain);
    if (transfer.memo) throw new CrossingError('A transfer between chains cannot carry a memo.');
    if (facts.refusal || !crosschain)
      throw new CrossingError(facts.refusal ?? 'This chain cannot send to others.');
    // A proposal can be signed long after it is drafted, and its time to arrive begins then.
    const start = Math.max(deps.host.clock.now(), context.moment.time, context.lastsUntil ?? 0);
    return crosschain.planStart({ ...transfer, hops, deadline: start + TIME_TO_ARRIVE_MS }, context);
  };
}

/** What the review of a transaction is told of the transfers to other chains in it, whoever drafted them. */
export async function crossChainFacts(
  deps: Needed,
  chain: Chain,
  body: TransactionBody,
): Promise<Pick<Facts, 'crossing'>> {
  const tokens = tokensIfAny(chain);
  const known: [Passage, CrossingFacts][] = [];
  for (const passage of tokens?.crosschain?.passagesIn(body).values() ?? []) {
    try {
      const [asset, target] = [await tokens?.asset(passage.assetId), passage.hops.at(-1)];
      if (!asset || !target) continue;
      const { hops, facts } = await lookAhead(deps, chain.rid, target, passage, asset);
      const proper = `This is not the asset’s route, which is ${facts.names.join(' → ')}. On another the tokens can be stranded.`;
      known.push([passage, isDeepStrictEqual(hops, passage.hops) ? facts : refused(proper)]);
    } catch (error) {
      // A chain that does not answer leaves the route unchecked, and the review says so.
      if (!(error instanceof LatchkeyError)) throw error;
      if (error instanceof CrossingError) known.push([passage, refused(error.message)]);
    }
  }
  return { crossing: (wanted) => known.find(([passage]) => isDeepStrictEqual(passage, wanted))?.[1] };
}

function refused(refusal: string): CrossingFacts {
  return {
    names: [],
    refusal,
    wallet: undefined,
    isRegistered: undefined,
    opensOwn: false,
    recallDelay: undefined,
  };
}
