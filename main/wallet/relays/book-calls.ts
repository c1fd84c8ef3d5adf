import { hash } from 'node:crypto';
import { BOOK_SCOPE } from '../../../shared/contract/relays.ts';
import { pluralize } from '../../../shared/plural.ts';
import type { Approvals } from '../../signing/approvals.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { type Book, compareBook, packBook, unpackBook } from './book.ts';
import { masterInUse } from './owners.ts';
import { RecordGoneError, readRecord } from './reading.ts';
import { RecordError, type Relays } from './relays.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  approvals: Approvals;
  relays: Relays;
}

/** Saving and restoring happen when the user asks, and never by themselves. */
export function bookCalls(deps: Dependencies): Calls<'relayAddressBook'> {
  const { relays, approvals, store, host, announce } = deps;
  let previewed: Book | undefined;

  async function compare(book: Book) {
    const [here, chains] = await Promise.all([store.labels.all(), store.chains.list()]);
    const compared = compareBook(book, here, new Map(chains.map(({ rid, name }) => [rid, name])));
    return { ...compared, digest: hash('sha256', JSON.stringify(compared.written)) };
  }

  return {
    async 'relayAddressBook.draft'({ set }) {
      const labels = await store.labels.all();
      const names = labels.people.length + labels.accounts.length + labels.keys.length;
      const counts = [
        pluralize(labels.contacts.length, 'contact'),
        pluralize(names, 'name'),
        pluralize(labels.notes.length, 'note'),
      ];
      const data = packBook({ ...labels, savedAt: host.clock.now() });
      return approvals.ask(
        await relays.prepareBook(set, { data, title: `Address book: ${counts.join(', ')}` }),
      );
    },

    async 'relayAddressBook.preview'({ set, position }) {
      const [link, master] = await Promise.all([relays.sets.link(set), masterInUse(deps)]);
      const { opened } = await readRecord(link, master, BOOK_SCOPE, position).catch((error) => {
        if (position !== null || !(error instanceof RecordGoneError)) throw error;
        throw new RecordGoneError(
          `${link.set.name} has no address book for your relay address. Check that this wallet has the same recovery phrase.`,
        );
      });
      if (opened.isPublic)
        throw new RecordError('That record was not encrypted by your key, so it is not restored.');
      const book = unpackBook(opened.data);
      const { digest, changes, unchanged } = await compare(book);
      previewed = book;
      return { digest, changes, unchanged, savedAt: book.savedAt };
    },

    async 'relayAddressBook.restore'({ digest }) {
      const compared = previewed && (await compare(previewed));
      if (compared?.digest !== digest) {
        throw new RecordError(
          'Your names have changed since this preview. Nothing was restored. Preview it again.',
        );
      }
      await store.labels.set(compared.written);
      announce('contacts', 'accounts', 'keys', 'activity', 'payments', 'access', 'proposals');
    },
  };
}
