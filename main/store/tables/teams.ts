import type { SignerId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

export interface Member {
  /** Signs their messages, and names their mailbox. */
  key: string;
  /** The team's key is encrypted to this one. */
  exchangeKey: string;
  name: string;
  signer: SignerId;
}

/** A key that is encrypted to one member. */
export interface WrappedKey {
  ephemeral: string;
  sealed: string;
}

/** One version of the list of members. Each has a key of its own, and its number is its _epoch_. */
export interface Roster {
  id: string;
  epoch: number;
  key: WrappedKey;
  /** In base64, if this wallet wrote it. */
  message: string | null;
  isPosted: boolean;
}

export interface TeamRecord {
  id: string;
  name: string;
  carrier: { kind: 'folder'; path: string } | { kind: 'relays'; set: string };
  /** The `key` of this wallet's member. */
  self: string;
  /** That member's seed, sealed by the master key of this id. */
  secret: { master: string; sealed: string };
  status: 'joining' | 'member' | 'removed';
  admin: string;
  members: Member[];
  /** Oldest first, from the one that brought this member in. */
  rosters: Roster[];
  /** `request` is the message that answers the invitation, in base64. */
  joining: {
    invitation: string;
    request: string;
    isPosted: boolean;
    code: string | null;
    isConfirmed: boolean;
  } | null;
}

export interface InvitationRecord {
  id: string;
  teamId: string;
  text: string;
  /** The invitation has its hash. It stays secret until there is an applicant. */
  nonce: string;
  expiresAt: number;
  /** `request` is the id of their message. */
  applicant: { member: Member; request: string } | null;
  isAnswered: boolean;
}

export function teams(db: Database) {
  return {
    list: () => db.all<TeamRecord>('SELECT * FROM teams ORDER BY rowid'),

    get: (id: string) => db.get<TeamRecord>('SELECT * FROM teams WHERE id = :id', { id }),

    save(team: TeamRecord) {
      db.run(
        `INSERT INTO teams VALUES (:id, :name, :carrier, :self, :secret, :status, :admin, :members, :rosters, :joining)
         ON CONFLICT DO UPDATE SET name = :name, carrier = :carrier, status = :status, admin = :admin,
           members = :members, rosters = :rosters, joining = :joining`,
        team,
      );
    },

    /** Its open proposals stay, as if they had come by file. */
    remove(id: string) {
      db.run(`UPDATE proposals SET sharing = NULL WHERE sharing ->> 'teamId' = :id AND ending ISNULL`, {
        id,
      });
      db.run('DELETE FROM teams WHERE id = :id', { id });
    },

    invitations: (teamId: string) =>
      db.all<InvitationRecord>('SELECT * FROM team_invitations WHERE teamId = :teamId ORDER BY expiresAt', {
        teamId,
      }),

    saveInvitation(invitation: InvitationRecord) {
      db.run(
        'REPLACE INTO team_invitations VALUES (:id, :teamId, :text, :nonce, :expiresAt, :applicant, :isAnswered)',
        invitation,
      );
    },

    removeInvitation(id: string) {
      db.run('DELETE FROM team_invitations WHERE id = :id', { id });
    },
  };
}
