import { fromHex } from '../../../shared/bytes.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { SignerId, TxRid } from '../../../shared/ids.ts';
import type { LoginKeeping } from '../../../shared/keys.ts';
import type { Database } from '../database.ts';

/** A login key of this wallet, from before a transaction names it until it can do nothing more. */
export interface LoginRecord extends AccountRef {
  key: SignerId;
  descriptor: Descriptor;
  keeping: LoginKeeping;
  madeAt: number;
  /** The chain time at which its descriptor was first seen. Null until it has joined. */
  seenAt: number | null;
  /** Whether the user has logged out. */
  leaving: boolean;
  /** The last attempt at that. */
  logout: TxRid | null;
}

export function logins(db: Database) {
  return {
    list: () => db.all<LoginRecord>('SELECT * FROM logins ORDER BY rowid'),

    add(login: Omit<LoginRecord, 'seenAt' | 'leaving' | 'logout'>) {
      db.run(
        `INSERT INTO logins (key, chainRid, accountId, descriptor, keeping, madeAt)
         VALUES (:key, :chainRid, :accountId, :descriptor, :keeping, :madeAt)`,
        login,
      );
    },

    /** How the newest transaction that names the key stands. Null if none was signed or proposed. */
    attempt(key: SignerId): 'joining' | 'proposed' | 'failed' | null {
      const parameters = { key: fromHex(key) };
      const sent = db.get<{ state: string }>(
        `SELECT progress ->> 'state' AS state FROM outbox WHERE instr(bytes, :key) ORDER BY signedAt DESC`,
        parameters,
      );
      if (sent) return sent.state === 'rejected' || sent.state === 'expired' ? 'failed' : 'joining';
      const proposal = db.get<{ isDiscarded: boolean; ending: string | null }>(
        'SELECT isDiscarded, ending FROM proposals JOIN proposal_copies ON id = proposalId WHERE instr(bytes, :key)',
        parameters,
      );
      if (!proposal) return null;
      return proposal.isDiscarded || proposal.ending ? 'failed' : 'proposed';
    },

    markSeen(key: SignerId, seenAt: number) {
      db.run('UPDATE logins SET seenAt = :seenAt WHERE key = :key', { key, seenAt });
    },

    markLeaving(key: SignerId, logout: TxRid | null) {
      db.run('UPDATE logins SET leaving = 1, logout = coalesce(:logout, logout) WHERE key = :key', {
        key,
        logout,
      });
    },

    remove(key: SignerId) {
      db.run('DELETE FROM logins WHERE key = :key', { key });
    },
  };
}
