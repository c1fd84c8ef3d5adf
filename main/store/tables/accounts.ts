import type { Balance } from '../../../shared/assets.ts';
import type { Joint } from '../../../shared/contract/accounts.ts';
import type { Locked } from '../../../shared/contract/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountId, AssetId, SignerId } from '../../../shared/ids.ts';
import { firstFreeName } from '../../../shared/names.ts';
import type { StakeReading } from '../../../shared/staking.ts';
import type { Database } from '../database.ts';

interface Reading {
  signers: SignerId[];
  joint: Joint | null;
  balances: Balance[];
  locked: Locked[];
  stake: StakeReading;
  readAt: number | null;
}

export interface AccountRecord extends AccountRef, Reading {
  /** The same on all the chains that have this id. */
  name: string;
  /** What it was called on this chain while each chain had a name of its own. It lasts until the user gives a new one. */
  formerName: string | null;
  /** Those of its assets that only strangers have sent, and that it has never sent itself. */
  unsolicited: AssetId[];
  /** Added by hand, not found through a key. */
  watched: boolean;
}

const THIS_ONE = 'chainRid = :chainRid AND accountId = :accountId';

export function accounts(db: Database) {
  /** A name that is given anew must not go on meaning another account. */
  function retire(name: string) {
    db.run('UPDATE accounts SET formerName = NULL WHERE formerName = :name COLLATE NOCASE', { name });
  }

  function freeName(): string {
    const sql = 'SELECT name FROM accounts UNION SELECT formerName FROM accounts WHERE formerName NOTNULL';
    return firstFreeName('Account', db.all(sql));
  }

  return {
    /** Those for which these keys alone can act, as far as their chain lists who can. */
    onlyOf: (keys: SignerId[]) =>
      db.all<AccountRef>(
        `SELECT chainRid, accountId FROM accounts
         WHERE signers <> '[]' AND (chainRid, accountId) IN (SELECT chainRid, accountId FROM access_lists)
           AND NOT EXISTS (SELECT 1 FROM json_each(signers) WHERE value NOT IN (SELECT value FROM json_each(:keys)))`,
        { keys },
      ),

    list: () => db.all<AccountRecord>('SELECT * FROM accounts ORDER BY rowid'),

    /**
     * Gives its name, or null if it was here already. An id that another chain has keeps its name. A number is chosen
     * here, within the transaction, because chains are read side by side.
     */
    add(account: AccountRef & { name?: string; watched: boolean }): string | null {
      const known = db.get<{ name: string }>(
        'SELECT name FROM accounts WHERE accountId = :accountId',
        account,
      );
      const name = known?.name ?? account.name ?? freeName();
      if (!known) retire(name);
      const sql =
        'INSERT OR IGNORE INTO accounts (chainRid, accountId, name, watched) VALUES (:chainRid, :accountId, :name, :watched)';
      return db.run(sql, { ...account, name }) > 0 ? name : null;
    },

    record(account: AccountRef, reading: Reading) {
      const sql = `UPDATE accounts SET signers = :signers, joint = :joint, balances = :balances, locked = :locked, stake = :stake, readAt = :readAt WHERE ${THIS_ONE}`;
      db.run(sql, { ...account, ...reading });
    },

    /** For a chain that has made no block since its accounts and their histories were read. */
    stillTrue(chain: Pick<AccountRef, 'chainRid'>, readAt: number) {
      for (const table of ['accounts', 'ledgers']) {
        const sql = `UPDATE ${table} SET readAt = :readAt WHERE chainRid = :chainRid AND readAt < :readAt`;
        db.run(sql, { ...chain, readAt });
      }
    },

    /**
     * Goes by the stored history, and tells whether the answer is new. An entry with no sender is the app's own doing,
     * and an account's first asset is what it was opened for, whoever sent that.
     */
    markUnsolicited(account: AccountRef): boolean {
      const found = `(
        SELECT json_group_array(held.id) FROM (SELECT value ->> '$.asset.id' AS id FROM json_each(accounts.balances)) AS held
        WHERE held.id != (SELECT assetId FROM history WHERE ${THIS_ONE} ORDER BY timestamp, id LIMIT 1) AND NOT EXISTS (
          SELECT 1 FROM history INDEXED BY history_by_account WHERE ${THIS_ONE} AND assetId = held.id AND (
            direction = 'out' OR counterparty ISNULL
            OR counterparty IN (SELECT accountId FROM accounts UNION ALL SELECT accountId FROM contacts)
            OR EXISTS (SELECT 1 FROM outbox WHERE outbox.txRid = history.txRid))
        ) AND EXISTS (SELECT 1 FROM history INDEXED BY history_by_account WHERE ${THIS_ONE} AND assetId = held.id))`;
      return (
        db.run(
          `UPDATE accounts SET unsolicited = ${found} WHERE ${THIS_ONE} AND unsolicited != ${found}`,
          account,
        ) > 0
      );
    },

    /** On every chain. */
    rename(accountId: AccountId, name: string) {
      retire(name);
      db.run('UPDATE accounts SET name = :name, formerName = NULL WHERE accountId = :accountId', {
        accountId,
        name,
      });
    },

    remove(account: AccountRef) {
      db.run(`DELETE FROM history WHERE ${THIS_ONE}`, account);
      db.run(`DELETE FROM accounts WHERE ${THIS_ONE}`, account);
    },
  };
}
