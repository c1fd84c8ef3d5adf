import type { SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';
import { type Chain, tokensIfAny } from '../chain.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import { overBalanceWarnings } from '../review/balances.ts';
import type { Facts } from '../review/facts.ts';
import { lateStartWarnings } from '../review/late-start.ts';
import { readPayoutTransaction, reviewPayout } from '../review/payout.ts';
import { review, spendingOf } from '../review/review.ts';
import type { Store } from '../store/store.ts';
import { allowanceWarnings } from './allowance.ts';
import type { SigningRequest } from './approvals.ts';
import type { Draft } from './draft.ts';
import { askChain } from './facts.ts';
import { forecastWarnings } from './forecast.ts';
import type { Drafts } from './order.ts';
import { payoutFacts, walletFacts } from './wallet-facts.ts';

export interface ReviewSources {
  store: Store;
  clock: Clock;
  /** What only other chains can tell of a transaction. */
  crossChainFacts(chain: Chain, body: TransactionBody): Promise<Pick<Facts, 'crossChain'>>;
}

/** What drafts do, read from their bytes, and what their chain would make of them now. */
export async function reviewDrafts(
  sources: ReviewSources,
  drafts: Drafts,
): Promise<Pick<SigningRequest, 'review' | 'payments'>> {
  const [first] = drafts;
  // Each later draft holds only once those before it have run, so the chain is asked about the first.
  const [described, forecast, allowance] = await Promise.all([
    first.batch ? describePayout(sources.store, drafts) : describe(sources, first),
    forecastWarnings(first),
    allowanceWarnings(first.body.operations, first.chain),
  ]);
  const late = lateStartWarnings(
    drafts.map(({ body }) => body),
    sources.clock.now(),
  );
  const warnings = [...late, ...described.review.warnings, ...forecast, ...allowance];
  return { ...described, review: { ...described.review, warnings } };
}

export function evmSignersOf({ messages }: Draft): SignerId[] {
  return messages.map(({ signer }) => signer);
}

async function describe({ store, crossChainFacts }: ReviewSources, draft: Draft) {
  const { chain, body } = draft;
  const [facts, elsewhere, wallet] = await Promise.all([
    askChain(body, {
      ...chain.facts,
      client: chain.client,
      byMajority: chain.byMajority,
      tokens: tokensIfAny(chain),
    }),
    crossChainFacts(chain, body),
    walletFacts(store, chain.rid),
  ]);
  const known = { ...facts, ...elsewhere, wallet, chainName: chain.name, isForSite: draft.isForSite };
  const reviewed = review(body, known, evmSignersOf(draft));
  return {
    review: { ...reviewed, warnings: [...reviewed.warnings, ...(await balanceWarnings(draft, known))] },
  };
}

/** The chain is asked, because the stored balances may be old. A library's own forecast covers them already. */
async function balanceWarnings({ chain, body }: Draft, facts: Facts): Promise<Warning[]> {
  const tokens = tokensIfAny(chain);
  if (!tokens || tokens.forecast) return [];
  const warnings = await mapConcurrently(spendingOf(body, facts), async (spent) =>
    overBalanceWarnings(spent, await tokens.balance(spent.account, spent.assetId), facts),
  );
  return warnings.flat();
}

export async function describePayout(store: Store, drafts: Drafts) {
  const [{ chain }] = drafts;
  const rows = drafts.flatMap(({ batch }) => batch?.rows ?? []);
  const payout = {
    chainRid: chain.rid,
    transactions: await mapConcurrently(drafts, ({ body }) => readPayoutTransaction(body)),
    rows: rows.map(({ row }) => row),
    evmSigners: drafts.flatMap(evmSignersOf),
  };
  return reviewPayout(payout, await payoutFacts(store, chain, rows));
}
