import * as z from 'zod';
import { Note } from '../../../shared/contract/call.ts';
import { isMet, MAX_PAYEE_NAME_LENGTH, MAX_TEAM_PAYMENTS } from '../../../shared/contract/proposals.ts';
import { Title } from '../../../shared/contract/teams.ts';
import { AccountId, SignerId } from '../../../shared/ids.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { deadlineOf } from '../../review/review.ts';
import { SpentTransactionError } from '../../signing/external.ts';
import { readRequestFile } from '../../signing/request-file.ts';
import { MAX_VARIANTS } from '../../signing/variants.ts';
import type { ProposalRecord, Sharing } from '../../store/tables/proposals.ts';
import { StaleSlotError } from '../../tokens/ft4/evm-slots.ts';
import { wantedOf } from '../proposals/checking.ts';
import { bundleId } from '../proposals/copies.ts';
import { writeProposal } from '../proposals/file.ts';
import { hasDeclined, lacksProposer, newSharing } from '../proposals/sharing.ts';
import { groupIn } from '../proposals/variants.ts';
import { TeamError } from './errors.ts';
import { MessageTooLargeError } from './messages.ts';
import type { Session } from './session.ts';

const MAX_OPEN_PROPOSALS = 200;
/** So long after its deadline by this computer's clock, no chain is asked about a proposal that is new here. */
const LONG_EXPIRED_MS = DAY_MS;

const Payee = z.object({
  row: z.int().positive(),
  to: AccountId,
  name: z.string().max(MAX_PAYEE_NAME_LENGTH).nullable(),
  note: Note.nullable(),
});

/**
 * All that one member knows of one proposal. So messages can be taken in any order and any number of times, and
 * one that is lost is made up for by its author's next.
 */
export const ProposalPost = z.object({
  type: z.literal('proposal'),
  /** A `.latchkey-request` file. */
  request: z.string(),
  /** From the proposer alone. */
  words: z.object({ title: Title, note: Note, payees: z.array(Payee).max(MAX_TEAM_PAYMENTS) }).nullable(),
  stance: z.object({ at: z.int(), declined: Note.nullable() }).nullable(),
  /** The variant that the proposer is about to sign. It is for their own wallet, in case that is restored. */
  choice: z.array(SignerId).max(MAX_VARIANTS).nullable(),
});
type ProposalPost = z.output<typeof ProposalPost>;

export async function postProposals(session: Session): Promise<void> {
  const { store, proposals } = session.deps;
  let tooLarge: MessageTooLargeError | undefined;
  for (const { id, isDue } of await store.proposals.sharedWith(session.team.id)) {
    const proposal = isDue ? await store.proposals.get(id) : undefined;
    if (!proposal?.sharing) continue;
    const { self, proposer, words, stances, revision } = proposal.sharing;
    const bundle = await proposals.bundleOf(proposal);
    const choice = await store.choices.get(groupIn(bundle) ?? '');
    try {
      await session.post({
        type: 'proposal',
        request: await writeProposal(bundle, 'latchkey'),
        words: proposer === self ? words : null,
        stance: stances[self] ?? null,
        choice: choice ?? null,
      });
      await proposals.share(id, (sharing) => sharing && { ...sharing, posted: revision });
    } catch (error) {
      if (!(error instanceof MessageTooLargeError)) throw error;
      tooLarge = error;
    }
  }
  if (tooLarge) throw tooLarge;
}

/** Imports it like a file. Gives what the user is to be told of it, if anything. */
export async function takeProposal(
  session: Session,
  author: string,
  post: ProposalPost,
): Promise<string | null> {
  const { team, deps } = session;
  const { store, proposals, watcher, keyStore, host } = deps;
  const bundle = readRequestFile(post.request);
  const [id, group] = [bundleId(bundle), groupIn(bundle)];
  if (author === team.self && group && post.choice) await store.choices.learn(group, post.choice);

  const before = await store.proposals.get(id);
  const deadlines = bundle.copies.map(({ transaction }) => deadlineOf(transaction.operations) ?? Infinity);
  if (!before && Math.max(...deadlines) + LONG_EXPIRED_MS < host.clock.now()) return null;
  if (!before && (await store.proposals.sharedWith(team.id)).length >= MAX_OPEN_PROPOSALS)
    throw new TeamError(
      `The team has ${MAX_OPEN_PROPOSALS} open proposals, which is the limit. More wait until some have ended.`,
    );

  const share = (known: Sharing | null) =>
    merged(known ?? newSharing(team.id, team.self), team.id, author, post);
  try {
    // No message takes up again what the chain has ended.
    if (before?.ending) await proposals.share(id, share);
    else await proposals.importCopy(bundle, { share });
  } catch (error) {
    if (!(error instanceof SpentTransactionError || error instanceof StaleSlotError)) throw error;
    await proposals.share(id, share);
    watcher.proposalPoller.wake(id);
    return null;
  }
  const after = await store.proposals.get(id);
  return after && author !== team.self ? newsOf(before, after, await keyStore.held(), author) : null;
}

function merged(sharing: Sharing, teamId: string, author: string, { words, stance }: ProposalPost): Sharing {
  if (sharing.teamId !== teamId) return sharing;
  const isNewer = stance && stance.at > (sharing.stances[author]?.at ?? -1);
  return {
    ...sharing,
    ...(words && !sharing.proposer && { words, proposer: author }),
    stances: isNewer ? { ...sharing.stances, [author]: stance } : sharing.stances,
  };
}

function newsOf(
  before: ProposalRecord | undefined,
  after: ProposalRecord,
  held: Set<SignerId>,
  author: string,
) {
  const { sharing, ending, tallies } = after;
  if (!sharing || ending || lacksProposer(sharing) || hasDeclined(sharing, 'proposer')) return null;
  if (!before || lacksProposer(before.sharing)) return 'A new proposal';
  const isWanted = (proposal: ProposalRecord) => wantedOf(proposal).some((signer) => held.has(signer));
  if (isWanted(after) && !isWanted(before)) return 'A proposal waits for your signature';
  if (sharing.proposer !== sharing.self) return null;
  const declines = (each: Sharing | null) => typeof each?.stances[author]?.declined === 'string';
  if (declines(sharing) && !declines(before.sharing)) return 'A colleague has declined your proposal';
  return tallies.every(isMet) && !before.tallies.every(isMet) ? 'Your proposal is fully signed' : null;
}
