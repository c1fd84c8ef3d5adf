import { hash } from 'node:crypto';
import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { Name } from '../../../shared/contract/call.ts';
import { Hex32, TeamId } from '../../../shared/contract/teams.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { masterSigner } from '../../relay/batch.ts';
import { TeamError } from './errors.ts';
import { subkey } from './identity.ts';

const PREFIX = 'latchkey-invitation';
const VERSION = 1;
const CHECK_DIGITS = 8;
const CODE_DIGITS = 8;

const Invitation = z.object({
  team: TeamId,
  name: Name,
  admin: Hex32,
  adminName: Name,
  /** Of the roster at the time. Nothing of it or before it is for the newcomer. */
  epoch: z.int().positive(),
  expiresAt: z.int(),
  /** The relay set's file, or null for a shared folder. */
  relays: z.string().nullable(),
  /** Gives the mailbox in which the invitation is answered, and the key of that answer. */
  secret: Hex32,
  /** The hash of a nonce that the admin tells only after the answer. */
  commitment: Hex32,
});
export type Invitation = z.output<typeof Invitation>;

const digest = (...parts: string[]) => hash('sha256', JSON.stringify(parts)).toUpperCase();

/** One word, which no chat or mail breaks. Its end is a checksum, so that a bad copy is known before any code is compared. */
export function writeInvitation(invitation: Invitation): string {
  const content = Buffer.from(JSON.stringify(Invitation.parse(invitation))).toString('base64url');
  return `${PREFIX}:${VERSION}:${content}:${digest(content).slice(0, CHECK_DIGITS)}`;
}

/** Finds it among other words, and across line breaks. */
export function readInvitation(text: string): Invitation {
  const compact = text.replace(/^[ \t]*>+/gm, '').replace(/[\s\p{Cf}]/gu, '');
  const [, version, content = '', check] =
    new RegExp(`${PREFIX}:(\\d+):([\\w-]*)(?::([0-9A-F]{${CHECK_DIGITS}}))?`, 'i').exec(compact) ?? [];
  if (!version) throw new TeamError(`That is not an invitation. One begins with “${PREFIX}”.`);
  if (Number(version) > VERSION)
    throw new TeamError('A newer Latchkey wrote this invitation. Update Latchkey.');
  const invitation = Invitation.safeParse(fromJsonText(Buffer.from(content, 'base64url').toString())).data;
  if (invitation && check === digest(content).slice(0, CHECK_DIGITS)) return invitation;
  throw new TeamError('That invitation is cut short or damaged. Copy all of it again.');
}

export function commitmentTo(nonce: string): string {
  return digest('Latchkey team commitment', nonce);
}

/** Whoever has the invitation can write here, and read the two messages that are exchanged under its key. */
export function mailboxOf({ secret }: Invitation) {
  const signer = masterSigner(subkey(fromHex(secret), 'invitation mailbox'));
  return { signer, author: toHex(signer.publicKey), key: subkey(fromHex(secret), 'invitation') };
}

/**
 * What the two compare aloud. It covers the admin's key, by the invitation, and the newcomer's, by the id of their
 * request. The nonce is fixed before the request is made and told only after it, so someone in between must settle
 * on their own keys before they can know either code. Trying many keys gains nothing: they have one guess in 10^8.
 */
export function codeOf(invitation: Invitation, request: string, nonce: string): string {
  const number = BigInt(`0x${digest('Latchkey team code', writeInvitation(invitation), request, nonce)}`);
  return String(number % 10n ** BigInt(CODE_DIGITS))
    .padStart(CODE_DIGITS, '0')
    .replace(/^\d{4}/, '$& ');
}
