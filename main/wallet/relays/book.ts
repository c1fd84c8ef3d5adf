import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { OperationRef } from '../../../shared/contract/activity.ts';
import { AccountRef, Name, Note } from '../../../shared/contract/call.ts';
import { Person } from '../../../shared/contract/payments.ts';
import type { BookChange } from '../../../shared/contract/relays.ts';
import { type ChainRid, SignerId } from '../../../shared/ids.ts';
import { isAutomaticName } from '../../../shared/names.ts';
import { fileFormat, InvalidRelayFileError, MAX_FILE_BYTES } from '../../relay/files.ts';
import type { Labels } from '../../store/tables/labels.ts';

const Named = AccountRef.extend({ name: Name });
const file = fileFormat(
  'latchkey-address-book',
  'address book',
  z.object({
    savedAt: z.int(),
    contacts: z.array(Named),
    people: z.array(Person).default([]),
    accounts: z.array(Named),
    keys: z.array(z.object({ id: SignerId, name: Name })),
    notes: z.array(OperationRef.extend({ note: Note })),
  }),
);

export type Book = Labels & { savedAt: number };

export function packBook(book: Book): Uint8Array {
  return gzipSync(file.format(book));
}

export function unpackBook(data: Uint8Array): Book {
  let text: Uint8Array;
  try {
    text = gunzipSync(data, { maxOutputLength: MAX_FILE_BYTES });
  } catch (cause) {
    throw new InvalidRelayFileError('That record is not a Latchkey address book.', { cause });
  }
  return file.parse(text);
}

/** What restoring a book would do here. It never changes a contact: neither its name nor who a name stands for. */
export function compareBook(book: Book, here: Labels, chainNames: Map<ChainRid, string>) {
  const changes: BookChange[] = [];
  let unchanged = 0;

  /** Notes what becomes of each entry, and gives those that are to be written. */
  function sort<Entry>(what: BookChange['what'], entries: Entry[], describe: (entry: Entry) => Described) {
    return entries.filter((entry) => {
      const { chainRid, ...change } = describe(entry);
      const isOwn = what === 'account' || what === 'key';
      const action = change.present === null ? (isOwn ? 'absent' : 'add') : isOwn ? 'rename' : 'keep';
      if (change.present === change.text) unchanged++;
      else
        changes.push({ ...change, what, action, chainName: (chainRid && chainNames.get(chainRid)) ?? null });
      return change.present !== change.text && (action === 'add' || action === 'rename');
    });
  }

  const keyOf = (...parts: (string | number)[]) => parts.join(' ').toLowerCase();
  const contacts = new Map(here.contacts.map((each) => [keyOf(each.chainRid, each.accountId), each.name]));
  const namesakes = new Map(here.contacts.map((each) => [keyOf(each.chainRid, each.name), each]));
  const people = new Map(here.people.map(({ id, name }) => [id, name]));
  const keysByName = new Map([...here.keys, ...here.people].map(({ id, name }) => [keyOf(name), id]));
  const accounts = new Map(here.accounts.map((each) => [keyOf(each.chainRid, each.accountId), each.name]));
  const keys = new Map(here.keys.map(({ id, name }) => [id, name]));
  const notes = new Map(here.notes.map((each) => [keyOf(each.txRid, each.opIndex), each.note]));

  const written: Labels = {
    contacts: sort('contact', book.contacts, ({ chainRid, accountId: id, name: text }) => {
      const namesake = namesakes.get(keyOf(chainRid, text));
      const other = namesake ? `${namesake.name}, who is ${namesake.accountId}` : null;
      const present = contacts.get(keyOf(chainRid, id)) ?? other;
      if (present === null) namesakes.set(keyOf(chainRid, text), { chainRid, accountId: id, name: text });
      return { chainRid, id, text, present };
    }),
    people: sort('contact', book.people, ({ id, name: text }) => {
      const namesake = keysByName.get(keyOf(text));
      const present = people.get(id) ?? (namesake ? `${text}, who is ${namesake}` : null);
      if (present === null) keysByName.set(keyOf(text), id);
      return { id, text, present };
    }),
    accounts: sort('account', withOneNameEach(book.accounts), ({ chainRid, accountId: id, name: text }) => {
      return { chainRid, id, text, present: accounts.get(keyOf(chainRid, id)) ?? null };
    }),
    keys: sort('key', book.keys, ({ id, name: text }) => ({ id, text, present: keys.get(id) ?? null })),
    notes: sort('note', book.notes, ({ txRid: id, opIndex, note: text }) => {
      return { id, text, present: notes.get(keyOf(id, opIndex)) ?? null };
    }),
  };
  return { changes, unchanged, written };
}

/** An older book names an id on each chain apart. The first name that the user gave stands for all. */
function withOneNameEach(accounts: Labels['accounts']): Labels['accounts'] {
  return [...Map.groupBy(accounts, ({ accountId }) => accountId).values()].flatMap((same) => {
    const chosen = same.find(({ name }) => !isAutomaticName(name)) ?? same[0];
    return same.map((each) => ({ ...each, name: chosen?.name ?? each.name }));
  });
}

type Described = Pick<BookChange, 'id' | 'text' | 'present'> & { chainRid?: ChainRid };
