import { sameAccount } from '../../../shared/contract/call.ts';
import type { Contact } from '../../../shared/contract/payments.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import type { Files } from '../../io/files.ts';
import type { Store } from '../../store/store.ts';
import { lookUpAccount } from '../accounts/lookup.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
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

  /** A review names the recipient, so one name must not stand for two. */
  async function save(contact: Contact) {
    const isTaken = (await store.contacts.list()).some(
      ({ chainRid, accountId, name }) =>
        chainRid === contact.chainRid &&
        accountId !== contact.accountId &&
        name.toLowerCase() === contact.name.toLowerCase(),
    );
    if (isTaken)
      throw new ContactError('Another contact on this chain has that name. Choose a different one.');
    await store.contacts.save(contact);
    announce('contacts', 'payments', 'activity');
  }

  return {
    async 'contacts.list'() {
      const [contacts, on] = await Promise.all([store.contacts.list(), chains.on()]);
      return contacts.filter(({ chainRid }) => on.some(({ rid }) => rid === chainRid));
    },

    async 'contacts.save'({ chainRid, who, name }) {
      const tokens = tokensOf(await chains.open(chainRid));
      const accountId = await lookUpAccount(who, tokens, await keyStore.held());
      const known = (await store.contacts.list()).find(sameAccount({ chainRid, accountId }));
      if (known && known.name !== name) {
        throw new ContactError(
          `That account is a contact already, as “${known.name}”. To change its name, choose Rename in the address book.`,
        );
      }
      await save({ chainRid, accountId, name });
    },

    'contacts.rename': ({ account, name }) => save({ ...account, name }),

    'contacts.preview': (request) => previewContacts(deps, request),

    async 'contacts.import'({ contacts }) {
      const added = await importContacts(deps, contacts);
      announce('contacts', 'payments', 'activity');
      return added;
    },

    'contacts.export': () => exportContacts(deps),

    async 'contacts.remove'({ account }) {
      await store.contacts.remove(account);
      announce('contacts', 'payments', 'activity');
    },
  };
}
