import { decodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import type { Chain } from '../../signing/chain.ts';
import { lookUp } from '../../signing/tracking.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { usesAhead } from './checking.ts';

type Course = Pick<ProposalRecord, 'ending' | 'ahead'>;

/** Any co-signer may send a proposal, so it is looked up like bytes that were handed back. */
export async function courseOf(proposal: ProposalRecord, chain: Chain): Promise<Course> {
  if (proposal.genesis && proposal.genesis !== chain.genesis) return { ending: 'wiped', ahead: 0 };
  const found = await lookUp(
    {
      ...proposal,
      txRid: transactionRid(decodeTransaction(proposal.bytes), chain.facts.hashVersion),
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
  if (found?.live !== false) return { ending: null, ahead: await usesAhead(chain, proposal.counters) };
  const failure = proposal.counters.length > 0 ? 'stale' : 'expired';
  return { ending: found.progress.state === 'confirmed' ? 'confirmed' : failure, ahead: 0 };
}
