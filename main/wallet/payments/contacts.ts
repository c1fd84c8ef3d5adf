import type { Contact, Person } from '../../../shared/contract/payments.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import type { Files } from '../../io/files.ts';
import { readSignerNames } from '../../signing/signer-names.ts';
import type { Store } from '../../store/store.ts';
import { lookUpAccount } from '../accounts/lookup.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { AddressBook, entriesFor } from './address-book.ts';
import { exportContacts, importContacts, previewContacts } from './contact-sheets.ts';

export class ContactError extends LatchkeyError {
  override name = 'ContactError';
}

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  files: Files;
}

export function contactCalls(deps: Dependencies): Calls<'contacts'> {
  const { store, chains, keyStore, announce } = deps;

  const changed = () => announce('contacts', 'payments', 'activity', 'access', 'proposals');

  async function entriesCalled(name: string) {
    const [contacts, people] = await Promise.all([store.contacts.list(), store.people.list()]);
    const isCalled = (entry: Contact | Person) => entry.name === name;
    return { contacts: contacts.filter(isCalled), people: people.filter(isCalled) };
  }

  async function checkName(...entries: (Contact | Person)[]) {
    const book = await AddressBook.read(store);
    const objection = entries.map((entry) => book.objectionToName(entry)).find(Boolean);
    if (objection) throw new ContactError(`${objection} Choose a different one.`);
  }

  return {
    async 'contacts.list'() {
      const [contacts, on] = await Promise.all([store.contacts.list(), chains.on()]);
      return contacts.filter(({ chainRid }) => on.some(({ rid }) => rid === chainRid));
    },

    async 'contacts.save'({ chainRid, who, name }) {
      const [tokens, held] = await Promise.all([chains.open(chainRid).then(tokensOf), keyStore.held()]);
      const { contacts, people } = await entriesFor({ chainRid, who, name }, tokens, held, lookUpAccount);
      const book = await AddressBook.read(store);
      const objection = [...contacts, ...people].map((entry) => book.objectionTo(entry)).find(Boolean);
      if (objection) throw new ContactError(`${objection} To change a name, choose Rename under Contacts.`);
      await importContacts(deps, { contacts, people });
      changed();
      return { hasAccount: contacts.length > 0 };
    },

    async 'contacts.rename'({ account, name }) {
      await checkName({ ...account, name });
      await store.contacts.save({ ...account, name });
      changed();
    },

    async 'contacts.renamePerson'({ from, name }) {
      const called = await entriesCalled(from);
      const contacts = called.contacts.map((contact) => ({ ...contact, name }));
      const people = called.people.map((person) => ({ ...person, name }));
      await checkName(...contacts, ...people);
      await store.labels.set({ contacts, people, accounts: [], keys: [], notes: [] });
      changed();
    },

    async 'contacts.removePerson'({ name }) {
      const { contacts, people } = await entriesCalled(name);
      for (const contact of contacts) await store.contacts.remove(contact);
      for (const { id } of people) await store.people.remove(id);
      changed();
    },

    'contacts.signers': async () =>
      [...(await readSignerNames(store)).values()].filter(({ source }) => source !== 'own'),

    async 'contacts.nameSigner'(person) {
      if ((await keyStore.held()).has(person.id))
        throw new ContactError('That is one of your own keys. Rename it under Access → Keys.');
      await checkName(person);
      await store.people.save([person]);
      changed();
    },

    async 'contacts.forgetSigner'({ id }) {
      await store.people.remove(id);
      changed();
    },

    'contacts.preview': (request) => previewContacts(deps, request),

    async 'contacts.import'(entries) {
      const added = await importContacts(deps, entries);
      changed();
      return added;
    },

    'contacts.export': () => exportContacts(deps),

    async 'contacts.remove'({ account }) {
      await store.contacts.remove(account);
      changed();
    },
  };
}
