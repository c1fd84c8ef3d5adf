import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { Contact, Person } from '../../../shared/contract/payments.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { accounts } from './accounts.ts';
import { contacts } from './contacts.ts';
import { keys } from './keys.ts';
import { notes } from './notes.ts';
import { people } from './people.ts';

/** All that the user has put a name or a note to. No chain knows any of it. */
export interface Labels {
  contacts: Contact[];
  people: Person[];
  accounts: Contact[];
  keys: { id: SignerId; name: string }[];
  notes: (OperationRef & { note: string })[];
}

export function labels(db: Database) {
  return {
    all: (): Labels => ({
      contacts: contacts(db).list(),
      people: people(db).list(),
      accounts: db.all('SELECT chainRid, accountId, name FROM accounts'),
      keys: db.all("SELECT id, name FROM keys WHERE origin ->> 'kind' != 'login'"),
      notes: db.all('SELECT * FROM notes'),
    }),

    set(changed: Labels) {
      for (const contact of changed.contacts) contacts(db).save(contact);
      people(db).save(changed.people);
      for (const { accountId, name } of changed.accounts) accounts(db).rename(accountId, name);
      for (const { id, name } of changed.keys) keys(db).rename(id, name);
      for (const entry of changed.notes) notes(db).set(entry, entry.note);
    },
  };
}
