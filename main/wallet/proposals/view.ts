import type { ProposalView } from '../../../shared/contract/proposals.ts';
import { cosignerOf } from '../../signing/offers.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { isMet, wantedOf } from './checking.ts';
import type { ProposalDependencies } from './dependencies.ts';

export async function viewOf(
  { store, chains }: ProposalDependencies,
  proposal: ProposalRecord,
): Promise<ProposalView> {
  const { id, chainRid, genesis, txRid, review, tallies, steps, missed, ending, isDiscarded, createdAt } =
    proposal;
  const [wallet, views] = await Promise.all([walletFacts(store, chainRid), chains.views()]);
  const sending = (proposal.isPayout ? await store.batches.ofProposal(id) : []).find(
    ({ status: { state } }) => state === 'queued' || state === 'sending',
  );
  return {
    id,
    chainRid,
    chain: (genesis && views.find(({ rid }) => rid === chainRid)) || null,
    state: ending ?? (tallies.every(isMet) ? 'complete' : 'collecting'),
    review,
    payout: proposal.isPayout
      ? { transactions: proposal.size, missed, sentAs: sending?.payoutId ?? null }
      : null,
    tallies: tallies.map((tally) => ({
      ...tally,
      signers: tally.signers.map((each) => ({ ...each, signer: cosignerOf(each.signer, wallet) })),
    })),
    digest: tallies.every(({ message }) => message === null) ? txRid : null,
    canSign: !ending && !isDiscarded && wantedOf(proposal).some((signer) => wallet.keys.has(signer)),
    ahead: steps[0]?.counters.length ? proposal.ahead : null,
    isDiscarded,
    createdAt,
  };
}
