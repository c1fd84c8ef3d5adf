import { MAX_NOTE_LENGTH } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import { MAX_PAYEE_NAME_LENGTH, MAX_TEAM_PAYMENTS } from '../../../shared/contract/proposals.ts';
import type { ProposerWords } from '../../../shared/review.ts';
import type { PayoutSource } from '../../signing/order.ts';
import type { Store } from '../../store/store.ts';
import type { Sharing } from '../../store/tables/proposals.ts';
import { ProposalError } from './errors.ts';

/** A team's inbox, as far as proposals need it. */
export interface TeamInbox {
  /** Takes in all that is new and posts all that is due. It fails unless both are done. */
  exchange(teamId: string): Promise<void>;
}

/** Anyone's copy may be the first to arrive, so the proposer and their words can come later. */
export function newSharing(teamId: string, self: string): Sharing {
  return { teamId, self, proposer: null, words: null, stances: {}, revision: 0, posted: 0 };
}

/** For a proposal that this wallet makes. The payees' names and notes are the sheet's, or else the address book's. */
export async function ownSharing(
  store: Store,
  { id, title, note }: NonNullable<Input<'proposals.draft'>['team']>,
  payout: PayoutSource | undefined,
  names: ReadonlyMap<string, string>,
): Promise<Sharing> {
  const team = await store.teams.get(id);
  if (team?.status !== 'member') throw new ProposalError('You are no longer a member of that team.');
  if (payout && payout.rows.length > MAX_TEAM_PAYMENTS) {
    throw new ProposalError(
      `A team’s proposal holds ${MAX_TEAM_PAYMENTS} payments. Split the sheet, or pass it on as a file.`,
    );
  }
  const payees: ProposerWords['payees'] = (payout?.rows ?? [])
    .map(({ row, label, note, payment: { to } }) => ({
      row,
      to,
      name: (label ?? names.get(to))?.slice(0, MAX_PAYEE_NAME_LENGTH) ?? null,
      note: note?.slice(0, MAX_NOTE_LENGTH) ?? null,
    }))
    .filter(({ name, note }) => name ?? note);
  return { ...newSharing(id, team.self), proposer: team.self, words: { title, note, payees }, revision: 1 };
}

/** With this member's reason for declining, or with none, and due to be posted. A proposer who declines withdraws. */
export function withOwnStance(sharing: Sharing, declined: string | null, now: number): Sharing {
  const at = Math.max(now, (sharing.stances[sharing.self]?.at ?? 0) + 1);
  return { ...revised(sharing), stances: { ...sharing.stances, [sharing.self]: { at, declined } } };
}

export function revised(sharing: Sharing): Sharing {
  return { ...sharing, revision: sharing.revision + 1 };
}

export function hasDeclined(sharing: Sharing | null, member: 'self' | 'proposer'): boolean {
  return typeof sharing?.stances[sharing[member] ?? '']?.declined === 'string';
}

/** Such a proposal is not signed. A removed member is not heard, and theirs must not get in with a colleague's answer. */
export function lacksProposer(sharing: Sharing | null): boolean {
  return sharing?.proposer === null;
}
