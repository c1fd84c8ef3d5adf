import type { Balance } from '../../../shared/assets.ts';
import type { Joint } from '../../../shared/contract/accounts.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { StakeReading } from '../../../shared/staking.ts';
import type { Database } from '../database.ts';

interface Reading {
  signers: SignerId[];
  joint: Joint | null;
  balances: Balance[];
  stake: StakeReading;
  readAt: number | null;
}

export interface AccountRecord extends AccountRef, Reading {
  name: string;
  /** Added by hand, not found through a key. */
  watched: boolean;
}

const THIS_ONE = 'chainRid = :chainRid AND accountId = :accountId';

export function accounts(db: Database) {
  return {
    list: () => db.all<AccountRecord>('SELECT * FROM accounts ORDER BY rowid'),

    /** Tells whether it was new. */
    add(account: AccountRef & { name: string; watched: boolean }): boolean {
      const sql =
        'INSERT OR IGNORE INTO accounts (chainRid, accountId, name, watched) VALUES (:chainRid, :accountId, :name, :watched)';
      return db.run(sql, account) > 0;
    },

    record(account: AccountRef, reading: Reading) {
      const sql = `UPDATE accounts SET signers = :signers, joint = :joint, balances = :balances, stake = :stake, readAt = :readAt WHERE ${THIS_ONE}`;
      db.run(sql, { ...account, ...reading });
    },

    /** For a chain that has made no block since its accounts and their histories were read. */
    stillTrue(chain: Pick<AccountRef, 'chainRid'>, readAt: number) {
      for (const table of ['accounts', 'ledgers']) {
        const sql = `UPDATE ${table} SET readAt = :readAt WHERE chainRid = :chainRid AND readAt < :readAt`;
        db.run(sql, { ...chain, readAt });
      }
    },

    rename(account: AccountRef, name: string) {
      db.run(`UPDATE accounts SET name = :name WHERE ${THIS_ONE}`, { ...account, name });
    },

    remove(account: AccountRef) {
      db.run(`DELETE FROM history WHERE ${THIS_ONE}`, account);
      db.run(`DELETE FROM accounts WHERE ${THIS_ONE}`, account);
    },
  };
}
