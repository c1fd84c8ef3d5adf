import type { Chain } from '../../chain.ts';
import { decodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import { deadlineOf } from '../../review/review.ts';
import { lookUp } from '../../signing/tracking.ts';
import type { Store } from '../../store/store.ts';
import type { ProposalRecord, Step } from '../../store/tables/proposals.ts';
import { usesAhead } from './checking.ts';

type Course = Pick<ProposalRecord, 'ending' | 'ahead' | 'steps' | 'missed'>;

/** Any co-signer may send a proposal, so its transactions are looked up, in their order. */
export async function courseOf(store: Store, proposal: ProposalRecord, chain: Chain): Promise<Course> {
  let { steps, missed } = proposal;
  if (proposal.genesis && proposal.genesis !== chain.genesis)
    return { ending: 'wiped', ahead: 0, steps, missed };
  for (const step of proposal.steps) {
    const found = await lookFor(store, proposal, step, chain);
    if (found?.live !== false)
      return { ending: null, ahead: await usesAhead(chain, step.counters), steps, missed };
    steps = steps.slice(1);
    if (found.progress.state !== 'confirmed') missed++;
  }
  const failure = proposal.steps.some(({ counters }) => counters.length > 0) ? 'stale' : 'expired';
  return { ending: missed > 0 ? failure : 'confirmed', ahead: 0, steps, missed };
}

/** Like bytes that were handed back. */
async function lookFor(store: Store, proposal: ProposalRecord, step: Step, chain: Chain) {
  const copy = await store.proposals.copy(proposal.id, step.position);
  if (!copy) return null;
  const transaction = decodeTransaction(copy.bytes);
  return lookUp(
    {
      ...{ ...proposal, ...step, bytes: copy.bytes },
      txRid: transactionRid(transaction, chain.facts.hashVersion),
      review: { ...proposal.review, deadline: deadlineOf(transaction.operations) },
      accounts: [],
      signedAt: proposal.createdAt,
      genesis: chain.genesis,
      handedBack: true,
      progress: { state: 'paused' },
      live: true,
      node: null,
    },
    chain,
  );
}
