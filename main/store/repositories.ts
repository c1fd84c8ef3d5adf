import { DatabaseSync } from 'node:sqlite';
import { Database } from './database.ts';
import { migrate } from './schema.ts';
import { snapshot } from './snapshot.ts';
import { accounts } from './tables/accounts.ts';
import { activity } from './tables/activity.ts';
import { apps } from './tables/apps.ts';
import { archive } from './tables/archive.ts';
import { batches } from './tables/batches.ts';
import { broadcasts } from './tables/broadcasts.ts';
import { chains } from './tables/chains.ts';
import { concerns } from './tables/concerns.ts';
import { contacts } from './tables/contacts.ts';
import { crossings } from './tables/crossings.ts';
import { hiddenAssets } from './tables/hidden-assets.ts';
import { history } from './tables/history.ts';
import { keys } from './tables/keys.ts';
import { labels } from './tables/labels.ts';
import { ledgers } from './tables/ledgers.ts';
import { logins } from './tables/logins.ts';
import { networks } from './tables/networks.ts';
import { notes } from './tables/notes.ts';
import { notices } from './tables/notices.ts';
import { outbox } from './tables/outbox.ts';
import { payouts } from './tables/payouts.ts';
import { pending } from './tables/pending.ts';
import { preferences } from './tables/preferences.ts';
import { proposals } from './tables/proposals.ts';
import { registrations } from './tables/registrations.ts';
import { relaySets } from './tables/relay-sets.ts';
import { signatures } from './tables/signatures.ts';

export function openDatabase(file: string): Database {
  const db = new Database(new DatabaseSync(file, { timeout: 5000 }));
  db.sqlite.exec('PRAGMA synchronous = FULL');
  migrate(db);
  db.sqlite.exec('PRAGMA journal_mode = WAL');
  return db;
}

export function repositories(db: Database, file: string) {
  return {
    preferences: preferences(db),
    keys: keys(db),
    networks: networks(db),
    chains: chains(db),
    notices: notices(db),
    archive: archive(db),
    accounts: accounts(db),
    logins: logins(db),
    registrations: registrations(db),
    contacts: contacts(db),
    history: history(db),
    ledgers: ledgers(db),
    notes: notes(db),
    outbox: outbox(db),
    crossings: crossings(db),
    concerns: concerns(db),
    hiddenAssets: hiddenAssets(db),
    payouts: payouts(db),
    batches: batches(db),
    proposals: proposals(db),
    pending: pending(db),
    signatures: signatures(db),
    apps: apps(db),
    labels: labels(db),
    relaySets: relaySets(db),
    broadcasts: broadcasts(db),
    activity: activity(db),
    snapshot: snapshot(db, file),
  };
}

export type Repositories = ReturnType<typeof repositories>;
