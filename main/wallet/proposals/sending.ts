import type { Output } from '../../../shared/contract/index.ts';
import { isMet } from '../../../shared/contract/proposals.ts';
import type { Outcome } from '../../../shared/contract/signing.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { sendPayout } from './payouts.ts';

export async function send(deps: ProposalDependencies, id: string): Promise<Output<'proposals.send'>> {
  const { proposals } = deps;
  const proposal = await proposals.findKept(id);
  if (!proposal.isPayout) return { kind: 'transaction', txRid: await proposals.send(id) };
  return { kind: 'payout', id: await sendPayout(deps, id, await proposals.bundleOf(proposal)) };
}

/** In a team, whoever gives the last signature sends. If that fails the proposal stays, and its Send says why. */
export async function sendIfComplete(deps: ProposalDependencies, outcome: Outcome): Promise<Outcome> {
  const proposal = outcome.kind === 'proposal' ? await deps.store.proposals.get(outcome.id) : undefined;
  if (!proposal?.sharing || !proposal.tallies.every(isMet)) return outcome;
  return send(deps, proposal.id).catch((error: unknown) => {
    expectedFailure(error);
    return outcome;
  });
}
