import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Contact } from '../../../shared/contract/payments.ts';
import type { Database } from '../database.ts';

export function contacts(db: Database) {
  return {
    list: () => db.all<Contact>('SELECT * FROM contacts ORDER BY name COLLATE NOCASE'),

    save(contact: Contact) {
      db.run('INSERT OR REPLACE INTO contacts VALUES (:chainRid, :accountId, :name)', contact);
    },

    addAll(contacts: Contact[]) {
      for (const contact of contacts)
        db.run('INSERT OR IGNORE INTO contacts VALUES (:chainRid, :accountId, :name)', contact);
    },

    remove(account: AccountRef) {
      db.run('DELETE FROM contacts WHERE chainRid = :chainRid AND accountId = :accountId', account);
    },
  };
}
