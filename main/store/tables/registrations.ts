import type { AccountRef } from '../../../shared/contract/call.ts';
import type { RegistrationRequest } from '../../../shared/contract/registration.ts';
import type { Database } from '../database.ts';

/** An account that waits to be opened: for its deposit, or for someone else. */
export interface RegistrationRecord extends AccountRef {
  application: RegistrationRequest;
}

export function registrations(db: Database) {
  return {
    list: () => db.all<RegistrationRecord>('SELECT * FROM registrations ORDER BY rowid'),

    save(registration: RegistrationRecord) {
      db.run(
        'INSERT OR REPLACE INTO registrations VALUES (:chainRid, :accountId, :application)',
        registration,
      );
    },

    remove(account: AccountRef) {
      db.run('DELETE FROM registrations WHERE chainRid = :chainRid AND accountId = :accountId', account);
    },
  };
}
