import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { SignerId } from '../ids.ts';
import { FileHandle, Name, takes } from './call.ts';

export const MAX_MEMBERS = 30;
export const MAX_TITLE_LENGTH = 120;

export const TeamId = z.string().regex(/^[0-9A-F]{32}$/);
/** An ed25519 or X25519 public key, or a hash. */
export const Hex32 = z.string().regex(/^[0-9A-F]{64}$/);
export const Title = z
  .string()
  .trim()
  .max(MAX_TITLE_LENGTH, `A title may have at most ${MAX_TITLE_LENGTH} characters.`);

export interface MemberView {
  /** The key with which they sign messages. */
  key: string;
  name: string;
  /** The key with which they sign for the team's accounts. */
  signer: SignerId;
  isAdmin: boolean;
  isSelf: boolean;
}

export interface InvitationView {
  id: string;
  text: string;
  expiresAt: number;
  /** Whoever has answered it, with the code that they must see too. */
  applicant: { name: string; signer: SignerId; code: string } | null;
}

export interface TeamView {
  id: string;
  name: string;
  status: 'joining' | 'member' | 'removed';
  /** `place` is the folder's path, or the relay set's name. */
  carrier: { kind: 'folder' | 'relays'; place: string };
  isAdmin: boolean;
  members: MemberView[];
  invitations: InvitationView[];
  /** The code is null until the admin's wallet has answered. */
  joining: { admin: string; code: string | null; isConfirmed: boolean } | null;
  /** Why the inbox cannot be read or written just now, or why a message waits. */
  trouble: Failure | null;
  /** The latest messages that failed their checks. */
  refused: { member: string; at: number; cause: string }[];
}

const id = TeamId;
const profile = { memberName: Name, signer: SignerId };
const invitation = z.string().max(20_000, 'That is too long to be an invitation.');

export const teams = {
  'teams.list': takes({}).gives<TeamView[]>(),
  /** Gives its id. */
  'teams.create': takes({
    name: Name,
    ...profile,
    carrier: z.union([z.strictObject({ folder: FileHandle }), z.strictObject({ relays: z.string() })]),
  }).gives<string>(),
  /** Each invitation is for one person. */
  'teams.invite': takes({ id }).gives(),
  'teams.cancelInvitation': takes({ id, invitation: Hex32 }).gives(),
  /** `code` is the one that was compared. */
  'teams.admit': takes({ id, invitation: Hex32, code: z.string() }).gives(),
  /** What an invitation says of itself. Nothing is contacted. */
  'teams.readInvitation': takes({ invitation }).gives<{
    name: string;
    admin: string;
    relays: string[] | null;
  }>(),
  /** `folder` is for a team that has no relays. Gives its id. */
  'teams.join': takes({ invitation, ...profile, folder: FileHandle.nullable() }).gives<string>(),
  'teams.confirmCode': takes({ id, code: z.string() }).gives(),
  /** Changes the team's key. */
  'teams.remove': takes({ id, member: Hex32 }).gives(),
  'teams.makeAdmin': takes({ id, member: Hex32 }).gives(),
  /** For where the folder is on this computer, as after a restore. */
  'teams.setFolder': takes({ id, folder: FileHandle }).gives(),
  /** Posts again all that a colleague may have missed. */
  'teams.postAgain': takes({ id }).gives(),
  'teams.leave': takes({ id }).gives(),
};
