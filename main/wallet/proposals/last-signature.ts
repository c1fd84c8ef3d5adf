import type { Chain } from '../../chain.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { landedVariant } from '../../signing/variant-lookup.ts';
import { groupOf, recordChoice, VariantError } from '../../signing/variants.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { revised } from './sharing.ts';

/**
 * Settles which variant the proposer signs, just before they do. A copy of the whole data folder has the right to
 * choose too, so the choice is held against the team's inbox and the chain, and is in the inbox before any signature.
 */
export async function chooseVariant(
  { store, proposals, teams }: ProposalDependencies,
  chain: Chain,
  id: string,
  { copies: [first] }: Bundle,
): Promise<void> {
  const { sharing, variants } = await proposals.findKept(id);
  if (!first || !variants) return;
  if (!sharing)
    throw new VariantError(
      'Only its team can tell whether you have signed this before, and you are not in it.',
    );
  const { transaction } = first;
  await teams.exchange(sharing.teamId);
  const landed = await landedVariant(chain, variants, transaction, 0);
  if (landed) await store.choices.learn(groupOf(transaction) ?? '', landed.signers);
  await proposals.findKept(id);
  await recordChoice(store, transaction);
  await proposals.share(id, (known) => known && revised(known));
  await teams.exchange(sharing.teamId);
  // Two copies that choose at the same moment each find the other's choice now, and neither signs.
  await teams.exchange(sharing.teamId);
}
