import type { Cosigner, ProposalView } from '../../../shared/contract/proposals.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { NO_FACTS, type WalletFacts } from '../../review/facts.ts';
import { partyOf } from '../../review/words.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../calls.ts';
import { isMet, wantedOf } from './checking.ts';

export function cosignerOf(id: SignerId, wallet: WalletFacts): Cosigner {
  return { ...partyOf(id, { ...NO_FACTS, wallet }), id, isOwn: wallet.keys.has(id) };
}

export async function viewOf({ store, chains }: Parts, proposal: ProposalRecord): Promise<ProposalView> {
  const { id, chainRid, genesis, txRid, review, tallies, steps, missed, ending, isDiscarded, createdAt } =
    proposal;
  const [wallet, views] = await Promise.all([walletFacts(store, chainRid), chains.views()]);
  const sending = (proposal.isPayout ? await store.batches.ofProposal(id) : []).find(
    ({ standing: { state } }) => state === 'queued' || state === 'sending',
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
