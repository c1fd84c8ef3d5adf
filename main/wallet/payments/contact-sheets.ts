import { Name } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { Contact, ContactImport } from '../../../shared/contract/payments.ts';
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

  async function contactIn({ cell, flaw }: ContactRow): Promise<Contact> {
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
      throw new RowError(`Several chains are called ${quoted(given)}. Give the chain's RID instead.`);
    const tokens = await tokensOn(chain.rid);
    return {
      chainRid: chain.rid,
      accountId: await accountIn(cell('account'), tokens, held),
      name: name.data,
    };
  }

  const read = await mapConcurrently(sheet.rows, async (line) => ({
    row: line.row,
    found: await contactIn(line).catch(problemOf),
  }));
  const book = new AddressBook(await store.contacts.list());
  const preview: ContactImport = { added: [], known: 0, problems: [], ignored: sheet.ignored };
  for (const { row, found } of read) {
    if (typeof found === 'string') preview.problems.push({ row, problem: found });
    else if (book.has(found)) preview.known++;
    else {
      const problem = book.admit(found);
      if (problem) preview.problems.push({ row, problem });
      else preview.added.push(found);
    }
  }
  return preview;
}

/** Gives the number added. What has come to clash with the book since the preview is passed over. */
export async function importContacts({ store }: Dependencies, contacts: Contact[]): Promise<number> {
  const book = new AddressBook(await store.contacts.list());
  const added = contacts.filter((contact) => book.admit(contact) === null);
  await store.contacts.addAll(added);
  return added.length;
}

export async function exportContacts({ store, host }: Dependencies) {
  const [contacts, chains] = await Promise.all([store.contacts.list(), store.chains.list()]);
  const lines = contacts.map(({ name, accountId, chainRid }) => ({
    name,
    account_id: accountId,
    chain: chains.find(({ rid }) => rid === chainRid)?.name ?? null,
    chain_rid: chainRid,
  }));
  return saveDated(
    host,
    'Latchkey contacts',
    'csv',
    csvOf(['name', 'account_id', 'chain', 'chain_rid'], [lines]),
  );
}

/** On each chain, one name for an account and one account for a name. */
class AddressBook {
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(contacts: Contact[]) {
    for (const contact of contacts) this.admit(contact);
  }

  has({ chainRid, accountId, name }: Contact): boolean {
    return this.#names.get(chainRid + accountId) === name;
  }

  /** Gives the reason if it cannot. */
  admit({ chainRid, accountId, name }: Contact): string | null {
    const known = this.#names.get(chainRid + accountId);
    if (known !== undefined) return `This account is a contact already, as “${known}”.`;
    if (this.#taken.has(chainRid + name.toLowerCase()))
      return `“${name}” is the name of another account on this chain.`;
    this.#names.set(chainRid + accountId, name);
    this.#taken.add(chainRid + name.toLowerCase());
    return null;
  }
}
