import { isMet, type ProposalView, type TeamProposalView } from '../../../shared/contract/proposals.ts';
import type { AttributedWords } from '../../../shared/contract/signing.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { cosignerOf } from '../../signing/offers.ts';
import { isUndecided } from '../../signing/variant-lookup.ts';
import { groupOf } from '../../signing/variants.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { ProposalRecord, Sharing } from '../../store/tables/proposals.ts';
import type { TeamRecord } from '../../store/tables/teams.ts';
import { wantedOf } from './checking.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { hasDeclined, lacksProposer } from './sharing.ts';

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
  const { sharing } = proposal;
  const lastSignature = await lastSignatureOf(store, proposal, wallet.keys);
  const isClosed = ending || isDiscarded || hasDeclined(sharing, 'proposer') || lastSignature === 'barred';
  return {
    lastSignature,
    team: sharing && teamViewOf(sharing, await store.teams.get(sharing.teamId)),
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
    canSign:
      !isClosed && !lacksProposer(sharing) && wantedOf(proposal).some((signer) => wallet.keys.has(signer)),
    ahead: steps[0]?.counters.length ? proposal.ahead : null,
    isDiscarded,
    createdAt,
  };
}

async function lastSignatureOf(
  store: Store,
  { id, variants }: ProposalRecord,
  held: ReadonlySet<string>,
): Promise<ProposalView['lastSignature']> {
  if (!isUndecided(variants)) return null;
  if (!held.has(variants[0]?.signers[0] ?? '')) return 'theirs';
  const copy = await store.proposals.copy(id, 0);
  const chosen = copy && (await store.choices.get(groupOf(decodeTransaction(copy.bytes)) ?? ''));
  return chosen === undefined || chosen?.length === 0 ? 'barred' : 'yours';
}

function nameIn(team: TeamRecord | undefined, member: string): string {
  return team?.members.find(({ key }) => key === member)?.name ?? 'A former member';
}

export function wordsOf(
  { words, proposer, self }: Sharing,
  team: TeamRecord | undefined,
): AttributedWords | undefined {
  return words && proposer
    ? { ...words, proposer: proposer === self ? null : nameIn(team, proposer) }
    : undefined;
}

export function teamViewOf(sharing: Sharing, team: TeamRecord | undefined): TeamProposalView {
  const { self, proposer, words, stances, revision, posted } = sharing;
  return {
    name: team?.name ?? 'A former team',
    isOwn: proposer === self,
    proposer: proposer && nameIn(team, proposer),
    title: words?.title ?? '',
    note: words?.note ?? '',
    declines: Object.entries(stances).flatMap(([member, { declined }]) =>
      declined === null || member === proposer
        ? []
        : { member: member === self ? null : nameIn(team, member), reason: declined },
    ),
    isWithdrawn: hasDeclined(sharing, 'proposer'),
    isPosted: posted >= revision,
  };
}

export async function listProposals(
  deps: ProposalDependencies,
  onlyOpen: boolean | undefined,
): Promise<ProposalView[]> {
  const listed = (await deps.store.proposals.list()).filter(
    ({ ending, isDiscarded, sharing }) =>
      !onlyOpen ||
      !(ending || isDiscarded || hasDeclined(sharing, 'self') || hasDeclined(sharing, 'proposer')),
  );
  return Promise.all(listed.map((each) => viewOf(deps, each)));
}
