import * as z from 'zod';
import { toHex } from '../../../shared/bytes.ts';
import { Hex32 } from '../../../shared/contract/teams.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { formatRelaySet } from '../../relay/relay-set.ts';
import type { InvitationRecord, Member } from '../../store/tables/teams.ts';
import { fromBase64, KEY_BYTES, type Random } from '../../vault/sealing.ts';
import { InvalidMessageError, TeamError } from './errors.ts';
import { wrapFor } from './identity.ts';
import {
  codeOf,
  commitmentTo,
  type Invitation,
  mailboxOf,
  readInvitation,
  writeInvitation,
} from './invitation.ts';
import { type Message, readMessage, writeMessage } from './messages.ts';
import { checkIsAdmin, MemberShape, writeRoster } from './rosters.ts';
import type { Session } from './session.ts';

const INVITATION_LIFETIME_MS = 7 * DAY_MS;
const MAX_INVITATIONS = 10;

const Answer = z.object({ request: Hex32, nonce: Hex32 });

export async function invite({ team, epoch, deps: { store, host, relays } }: Session): Promise<void> {
  checkIsAdmin(team);
  if ((await store.teams.invitations(team.id)).length >= MAX_INVITATIONS)
    throw new TeamError(`${MAX_INVITATIONS} invitations are open, which is the limit. Cancel one first.`);
  const nonce = toHex(host.random(KEY_BYTES));
  const invitation: Invitation = {
    ...{ team: team.id, name: team.name, admin: team.self, epoch },
    adminName: team.members.find(({ key }) => key === team.self)?.name ?? '',
    expiresAt: host.clock.now() + INVITATION_LIFETIME_MS,
    relays:
      team.carrier.kind === 'relays'
        ? JSON.stringify(JSON.parse(formatRelaySet((await relays.sets.link(team.carrier.set)).set)))
        : null,
    secret: toHex(host.random(KEY_BYTES)),
    commitment: commitmentTo(nonce),
  };
  await store.teams.saveInvitation({
    ...{ id: mailboxOf(invitation).author, teamId: team.id, text: writeInvitation(invitation), nonce },
    ...{ expiresAt: invitation.expiresAt, applicant: null, isAnswered: false },
  });
}

/** The newcomer's keys are made for this one request, so nobody can have known it beforehand. */
export function writeRequest(invitation: Invitation, member: Member, random: Random): Promise<Uint8Array> {
  return writeMessage({ kind: 'request', team: invitation.team, epoch: 0 }, member, {
    ...mailboxOf(invitation),
    random,
  });
}

export async function postRequest(session: Session): Promise<void> {
  const { joining } = session.team;
  if (!joining || joining.isPosted) return;
  await session.write(fromBase64(joining.request), mailboxOf(readInvitation(joining.invitation)).signer);
  await session.save({ joining: { ...joining, isPosted: true } });
}

/** An invitation takes one request, which is stored before the nonce is told. Whoever knows the nonce could choose a code. */
export async function answerInvitations(session: Session): Promise<void> {
  const { team, identity, deps } = session;
  const { store, host, announce } = deps;
  for (const record of await store.teams.invitations(team.id)) {
    if (record.expiresAt < host.clock.now() || team.admin !== team.self) {
      await store.teams.removeInvitation(record.id);
      announce('teams');
      continue;
    }
    const invitation = readInvitation(record.text);
    const applicant = record.isAnswered
      ? null
      : (record.applicant ?? (await firstRequest(session, invitation)));
    if (!applicant) continue;
    await store.teams.saveInvitation({ ...record, applicant });
    const sealing = { key: mailboxOf(invitation).key, signer: identity.signer, random: host.random };
    const answer = { request: applicant.request, nonce: record.nonce };
    await session.write(await writeMessage({ kind: 'answer', team: team.id, epoch: 0 }, answer, sealing));
    await store.teams.saveInvitation({ ...record, applicant, isAnswered: true });
    announce('teams');
    host.desktop.notify('Someone has answered your invitation', 'Compare the code under Teams.');
  }
}

async function firstRequest(
  session: Session,
  invitation: Invitation,
): Promise<InvitationRecord['applicant']> {
  const { author, key } = mailboxOf(invitation);
  for await (const { bytes } of session.read(author)) {
    try {
      const message = readMessage(bytes, invitation.team);
      const member = message.open(key, MemberShape);
      if (member && wrapFor(member.exchangeKey, key, session.deps.host.random))
        return { member, request: message.id };
    } catch (error) {
      expectedFailure(error);
    }
  }
  return null;
}

/** For the newcomer. An answer to another invitation does not open. */
export async function takeAnswer(session: Session, message: Message): Promise<void> {
  const { joining, id } = session.team;
  if (!joining || joining.code) return;
  const invitation = readInvitation(joining.invitation);
  const answer = message.open(mailboxOf(invitation).key, Answer);
  if (!answer) return;
  if (commitmentTo(answer.nonce) !== invitation.commitment)
    throw new InvalidMessageError('It does not fit the invitation.');
  const request = readMessage(fromBase64(joining.request), id).id;
  if (answer.request !== request)
    throw new TeamError(
      'Someone else has used this invitation. Tell the admin to cancel it, and ask for a new one.',
    );
  await session.save({ joining: { ...joining, code: codeOf(invitation, request, answer.nonce) } });
}

/** Null until there is an applicant. */
export function codeFor({ text, nonce, applicant }: InvitationRecord): string | null {
  return applicant && codeOf(readInvitation(text), applicant.request, nonce);
}

export async function admit(session: Session, invitationId: string, code: string): Promise<void> {
  const { team, deps } = session;
  const invitation = (await deps.store.teams.invitations(team.id)).find(({ id }) => id === invitationId);
  if (!invitation?.applicant)
    throw new TeamError('That invitation has expired, or has been used or cancelled.');
  if (code !== codeFor(invitation)) throw new TeamError('That is not the code of this invitation.');
  const { member } = invitation.applicant;
  // A crash may have come between the roster and the end of the invitation.
  if (!team.members.some(({ key }) => key === member.key))
    await writeRoster(session, { members: [...team.members, member] });
  await deps.store.teams.removeInvitation(invitationId);
}
