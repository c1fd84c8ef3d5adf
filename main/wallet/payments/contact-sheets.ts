import { Name } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { Contact, ContactImport, Person } from '../../../shared/contract/payments.ts';
import { ChainRid } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { tokensOf } from '../../chain.ts';
import type { Files } from '../../io/files.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { accountIn, problemOf, RowError } from '../sheets/accounts.ts';
import { quoted } from '../sheets/table.ts';
import { csvOf, saveDated } from '../sheets/writing.ts';
import { AddressBook, entriesFor } from './address-book.ts';
import { type ContactRow, readContactRows } from './contact-rows.ts';

interface Dependencies {
  host: Host;
  store: Store;
  keyStore: KeyStore;
  chains: Chains;
  files: Files;
}

/** What a sheet would add to the address book. It changes no contact: a file must not redirect a trusted name. */
export async function previewContacts(
  deps: Dependencies,
  { chainRid, source }: Input<'contacts.preview'>,
): Promise<ContactImport> {
  const { store, chains, keyStore } = deps;
  const sheet = await readContactRows(deps, source);
  const [on, held] = await Promise.all([chains.on(), keyStore.held()]);
  const tokensOn = memoize((rid: ChainRid) => chains.open(rid).then(tokensOf));

  async function entriesIn({ cell, flaw }: ContactRow) {
    if (flaw) throw new RowError(flaw);
    const name = Name.safeParse(cell('name'));
    if (!name.success)
      throw new RowError(cell('name') ? (name.error.issues[0]?.message ?? '') : 'The name is missing.');
    const given = cell('chain');
    const wanted = given ? ChainRid.safeParse(given.replace(/^0x/i, '')).data : chainRid;
    const [chain, other] = on.filter(
      ({ rid, name, facts }) =>
        facts.library && (rid === wanted || name.toLowerCase() === given.toLowerCase()),
    );
    if (!chain)
      throw new RowError(`The chain ${quoted(given || chainRid)} is not among those that are turned on.`);
    if (other)
      throw new RowError(`Several chains are called ${quoted(given)}. Give the chain's id (RID) instead.`);
    const tokens = await tokensOn(chain.rid);
    return entriesFor(
      { chainRid: chain.rid, who: cell('account'), name: name.data },
      tokens,
      held,
      accountIn,
    );
  }

  const read = await mapConcurrently(sheet.rows, async (line) => ({
    row: line.row,
    found: await entriesIn(line).catch(problemOf),
  }));
  const book = await AddressBook.read(store);
  const preview: ContactImport = { added: [], people: [], known: 0, problems: [], ignored: sheet.ignored };
  for (const { row, found } of read) {
    if (typeof found === 'string') {
      preview.problems.push({ row, problem: found });
      continue;
    }
    const entries = [...found.contacts, ...found.people];
    const problem = entries.map((entry) => book.objectionTo(entry)).find(Boolean);
    if (problem) preview.problems.push({ row, problem });
    else if (entries.every((entry) => book.has(entry))) preview.known++;
    else {
      preview.added.push(...found.contacts.filter((contact) => !book.has(contact)));
      preview.people.push(...found.people.filter((person) => !book.has(person)));
      book.add(...entries);
    }
  }
  return preview;
}

/** Gives the number added. What has come to clash with the book since the preview is passed over. */
export async function importContacts(
  { store }: Dependencies,
  { contacts, people = [] }: Input<'contacts.import'>,
): Promise<number> {
  const book = await AddressBook.read(store);
  function admit(entry: Contact | Person): boolean {
    if (book.has(entry) || book.objectionTo(entry)) return false;
    book.add(entry);
    return true;
  }
  const added = { contacts: contacts.filter(admit), people: people.filter(admit) };
  await store.contacts.addAll(added.contacts);
  await store.people.save(added.people);
  return added.contacts.length + added.people.length;
}

export async function exportContacts({ store, host }: Dependencies) {
  const [contacts, people, chains] = await Promise.all([
    store.contacts.list(),
    store.people.list(),
    store.chains.list(),
  ]);
  const lines = contacts.map(({ name, accountId, chainRid }) => ({
    name,
    account_id: accountId,
    chain: chains.find(({ rid }) => rid === chainRid)?.name ?? null,
    chain_rid: chainRid,
  }));
  const keys = people.map(({ id, name }) => ({ name, account_id: id, chain: null, chain_rid: null }));
  return saveDated(
    host,
    'Latchkey contacts',
    'csv',
    csvOf(['name', 'account_id', 'chain', 'chain_rid'], [[...lines, ...keys]]),
  );
}
