import { isDeepStrictEqual } from 'node:util';
import { MAX_NAME_LENGTH } from '../../shared/names.ts';
import type { Database } from './database.ts';
import { chains } from './tables/chains.ts';
import { type NetworkRecord, networks } from './tables/networks.ts';

/** The tables whose rows people tell apart by name: what identifies a row, and among which rows its name must differ. */
const NAMED = {
  contacts: { id: 'accountId', scope: 'chainRid' },
  keys: { id: 'id', scope: "''" },
  people: { id: 'id', scope: "''" },
  networks: { id: 'id', scope: "''" },
};

interface NamedRow {
  rowid: number;
  id: string;
  scope: string;
  name: string;
}

/** Edits a backup's data so that adding its rows to the wallet's doubles no network and no name. */
export function reconcile(backup: Database, wallet: Database): void {
  dropTwinNetworks(backup, wallet);
  backup.transaction(() => nameAccounts(backup, wallet));
  for (const [table, { id, scope }] of Object.entries(NAMED)) {
    const select = `SELECT rowid AS rowid, ${id} AS id, ${scope} AS scope, name FROM ${table} ORDER BY rowid`;
    backup.transaction(() => {
      for (const row of renamed(backup.all(select), wallet.all(select))) {
        backup.run(`UPDATE ${table} SET name = :name WHERE rowid = :rowid`, row);
      }
    });
  }
}

/** An id that the wallet has on any chain takes the wallet's name, and no name of the wallet's comes to mean another id. */
function nameAccounts(backup: Database, wallet: Database): void {
  const select = `SELECT rowid AS rowid, accountId AS id, '' AS scope, name FROM accounts GROUP BY accountId`;
  const own = wallet.all<NamedRow>(select);
  for (const row of backup.all<NamedRow>(select)) {
    const named = own.find(({ id }) => id === row.id) ?? renamed([row], own)[0];
    if (!named || named.name === row.name) continue;
    const former = own.includes(named) ? 'coalesce(formerName, name)' : 'NULL';
    backup.run(`UPDATE accounts SET name = :name, formerName = ${former} WHERE accountId = :id`, named);
  }
  const taken = 'SELECT accountId AS id, name FROM accounts UNION SELECT accountId, formerName FROM accounts';
  for (const row of wallet.all<object>(taken))
    backup.run(
      'UPDATE accounts SET formerName = NULL WHERE accountId != :id AND formerName = :name COLLATE NOCASE',
      row,
    );
}

/** A network that the user adds gets a random id, so one that was added on both computers has two. */
function dropTwinNetworks(backup: Database, wallet: Database): void {
  const own = networks(wallet).list();
  const homes = new Map(
    chains(wallet)
      .list()
      .map(({ rid, networkId }) => [rid, networkId]),
  );
  const restoredChains = chains(backup).list();
  // The chains come to name a network that only the wallet has.
  backup.sqlite.exec('PRAGMA foreign_keys = OFF');
  for (const network of networks(backup).list()) {
    if (network.kind !== 'custom' || own.some(({ id }) => id === network.id)) continue;
    const held = restoredChains
      .filter(({ networkId }) => networkId === network.id)
      .map(({ rid }) => homes.get(rid));
    const twin = own.find((each) => isSameNetwork(each, network))?.id ?? (held.every(Boolean) && held[0]);
    if (!twin) continue;
    backup.run('UPDATE chains SET networkId = :twin WHERE networkId = :id', { twin, id: network.id });
    networks(backup).remove(network.id);
  }
}

function isSameNetwork(a: NetworkRecord, b: NetworkRecord): boolean {
  if (a.kind === 'sandbox' || a.directoryRid !== b.directoryRid) return false;
  return a.directoryRid !== null || isDeepStrictEqual(a.nodeUrls.toSorted(), b.nodeUrls.toSorted());
}

/** The new rows whose names are taken, each with a free one. */
function renamed(restored: NamedRow[], own: NamedRow[]): NamedRow[] {
  const nameOf = ({ scope, name }: NamedRow) => `${scope} ${name.toLowerCase()}`;
  const ids = new Set(own.map(({ scope, id }) => `${scope} ${id}`));
  const taken = new Set(own.map(nameOf));
  return restored.flatMap((row) => {
    if (ids.has(`${row.scope} ${row.id}`)) return [];
    let free = row;
    for (let count = 1; taken.has(nameOf(free)); count++) {
      const mark = count === 1 ? ' (restored)' : ` (restored ${count})`;
      free = { ...row, name: row.name.slice(0, MAX_NAME_LENGTH - mark.length).toWellFormed() + mark };
    }
    taken.add(nameOf(free));
    return free === row ? [] : [free];
  });
}
