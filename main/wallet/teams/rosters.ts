import * as z from 'zod';
import { Name } from '../../../shared/contract/call.ts';
import { Hex32, MAX_MEMBERS } from '../../../shared/contract/teams.ts';
import { SignerId } from '../../../shared/ids.ts';
import type { Member, TeamRecord } from '../../store/tables/teams.ts';
import { fromBase64, KEY_BYTES, toBase64 } from '../../vault/sealing.ts';
import { revised } from '../proposals/sharing.ts';
import { folded } from '../sheets/cells.ts';
import { InvalidMessageError, TeamError } from './errors.ts';
import { wrapFor } from './identity.ts';
import { type Message, readMessage, writeMessage } from './messages.ts';
import type { Session } from './session.ts';

export const MemberShape = z.object({ key: Hex32, exchangeKey: Hex32, name: Name, signer: SignerId });
const Content = z
  .object({ name: Name, admin: Hex32, members: z.array(MemberShape).max(MAX_MEMBERS) })
  .refine(({ admin, members }) => members.some(({ key }) => key === admin), 'must have its admin as a member')
  .refine(({ members }) => !objectionTo(members), 'must have each name and key once');

/** A name is shown in the place of a key, so each stands for one. */
function objectionTo(members: Member[]): string | null {
  const repeats = (of: (member: Member) => string) => new Set(members.map(of)).size < members.length;
  if (members.length > MAX_MEMBERS) return `A team has at most ${MAX_MEMBERS} members.`;
  if (repeats(({ name }) => folded(name)))
    return 'A member has that name already. Invite them again, to join under another.';
  if (repeats(({ signer }) => signer) || repeats(({ key }) => key))
    return 'A member has that key already. If it is the same person, remove the old entry first.';
  return null;
}

export function checkIsAdmin({ status, admin, self }: TeamRecord): void {
  if (status !== 'member' || admin !== self)
    throw new TeamError('Only the team’s admin can change who is in it.');
}

/** The next roster, under a new key that is encrypted to each of its members and to nobody else. */
export async function writeRoster(session: Session, changes: Partial<Pick<TeamRecord, 'admin' | 'members'>>) {
  const { team, identity, deps } = session;
  const { name, admin, members } = { ...team, ...changes };
  const objection = objectionTo(members);
  if (objection) throw new TeamError(objection);
  const { random } = deps.host;
  const key = random(KEY_BYTES);
  const bytes = await writeMessage(
    {
      kind: 'roster',
      team: team.id,
      epoch: session.epoch + 1,
      previous: team.rosters.at(-1)?.id ?? null,
      keys: members.map((member) => ({ member: member.key, ...wrapFor(member.exchangeKey, key, random) })),
    },
    { name, admin, members },
    { key, signer: identity.signer, random },
  );
  await adoptRoster(session, readMessage(bytes, team.id), toBase64(bytes));
}

/**
 * For a roster in a member's mailbox. Rosters are a chain, each link signed by the admin of the one before, so an old
 * one cannot be played again. Tells whether it is dealt with, which it is not while a link before it is missing.
 */
export async function takeRoster(session: Session, author: string, message: Message): Promise<boolean> {
  const { header } = message;
  const { admin, self, rosters, joining } = session.team;
  if (header.kind !== 'roster' || header.epoch <= session.epoch) return true;
  if (joining) {
    if (author !== admin || !header.keys.some(({ member }) => member === self)) return true;
    if (!joining.isConfirmed) return false;
  } else {
    if (header.epoch > session.epoch + 1) return false;
    if (author !== admin || header.previous !== rosters.at(-1)?.id)
      throw new InvalidMessageError('It changes the team’s members, but is not the admin’s next change.');
  }
  await adoptRoster(session, message, null);
  return true;
}

async function adoptRoster(session: Session, roster: Message, message: string | null): Promise<void> {
  const { team, identity, deps } = session;
  const { id, header } = roster;
  const wrapped = header.kind === 'roster' && header.keys.find(({ member }) => member === team.self);
  if (!wrapped) return session.save({ status: 'removed' });
  const key = identity.unwrap(wrapped);
  const content = key && roster.open(key, Content);
  if (!content)
    throw new InvalidMessageError('It has a new key for the team, which this wallet cannot open.');

  const isIn = (members: Member[], key: string | null) => members.some((member) => member.key === key);
  const hasNewcomer = content.members.some(({ key }) => !isIn(team.members, key));
  for (const { id } of await deps.store.proposals.sharedWith(team.id)) {
    await deps.proposals.share(id, (sharing) => {
      if (!sharing?.proposer) return sharing;
      // A newcomer can read nothing older. And what a removed member proposed is to get no more signatures.
      if (isIn(content.members, sharing.proposer)) return hasNewcomer ? revised(sharing) : sharing;
      const withdrawn = { at: Number.MAX_SAFE_INTEGER, declined: '' };
      return { ...sharing, stances: { ...sharing.stances, [sharing.proposer]: withdrawn } };
    });
  }
  await nameFormerMembers(session, content.members);
  if (hasNewcomer && message) await deps.store.teamLabels.postAgain(team.id);
  session.labelledAt = Number.NEGATIVE_INFINITY;
  const { ephemeral, sealed } = wrapped;
  const added = { id, epoch: header.epoch, key: { ephemeral, sealed }, message, isPosted: !message };
  await session.save({ ...content, status: 'member', joining: null, rosters: [...team.rosters, added] });
}

/** Whoever leaves may still sign for an account, and stays in its books, so their key keeps a name. */
async function nameFormerMembers({ team, deps: { store } }: Session, members: Member[]): Promise<void> {
  const formerName = ({ name }: Member) => `${name} (former member)`;
  const people = await store.people.list();
  const isNamed = ({ signer }: Member) =>
    members.some((each) => each.signer === signer) || people.some(({ id }) => id === signer);
  const left = team.members.filter((member) => !isNamed(member));
  await store.people.save(left.map((member) => ({ id: member.signer, name: formerName(member) })));
  for (const member of members) {
    if (people.some(({ id, name }) => id === member.signer && name === formerName(member)))
      await store.people.remove(member.signer);
  }
}

export async function postRosters(session: Session): Promise<void> {
  for (const { id, message, isPosted } of session.team.rosters) {
    if (isPosted || !message) continue;
    await session.write(fromBase64(message));
    await session.save({
      rosters: session.team.rosters.map((each) => (each.id === id ? { ...each, isPosted: true } : each)),
    });
  }
}
