import { expect, test } from 'vitest';
import { compareBook } from '../../../main/wallet/relays/book.ts';
import { LEGAL } from '../../support/phrases.ts';
import { startServer } from './users.ts';
import { relayWallet } from './wallet.ts';

const [ALICE, BOB, MALLORY, TX] = ['A1', 'B0', 'EE', '77'].map((byte) => byte.repeat(32));

async function onSandbox(set) {
  const wallet = await relayWallet(set);
  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  const [{ chains }] = await wallet.call('networks.list');
  const chainRid = chains[0].rid;
  return Object.assign(wallet, {
    saveContact: (name, who) => wallet.call('contacts.save', { chainRid, who, name }),
    contacts: async () =>
      Object.fromEntries(
        (await wallet.call('contacts.list')).flatMap(({ name, accountId }) =>
          name === 'Practice shop' ? [] : [[name, accountId]],
        ),
      ),
    preview: () => wallet.call('relayAddressBook.preview', { set: wallet.set, position: null }),
  });
}

test('an address book is restored on a new computer after a preview, and changes no payee there', async () => {
  const { set } = await startServer();
  const [old, fresh] = await Promise.all([onSandbox(set), onSandbox(set)]);
  await old.saveContact('Alice', ALICE);
  await old.saveContact('Bob', BOB);
  const [{ id: key }] = (await old.call('keys.list')).keys;
  await old.call('keys.rename', { id: key, name: 'Main key' });
  await old.call('activity.setNote', { operation: { txRid: TX, opIndex: 1 }, note: 'Rent' });
  const request = await old.call('relayAddressBook.draft', { set: old.set });
  expect((await old.reviewOf(request)).effects[0].sentence).toBe(
    'Store 1 encrypted record in “address-book”',
  );
  await old.commit(request);

  await fresh.saveContact('bob', MALLORY);
  const { digest, changes } = await fresh.preview();
  expect(changes.map(({ action, text, id, present }) => [action, text, id, present])).toEqual([
    ['add', 'Alice', ALICE, null],
    ['keep', 'Bob', BOB, `bob, who is ${MALLORY}`],
    ['rename', 'Main key', key, 'Key 1'],
    ['add', 'Rent', TX, null],
  ]);
  expect(await fresh.contacts()).toEqual({ bob: MALLORY });
  await fresh.call('relayAddressBook.restore', { digest });
  expect(await fresh.contacts()).toEqual({ Alice: ALICE, bob: MALLORY });
  expect((await fresh.preview()).changes.map(({ text }) => text)).toEqual(['Bob']);

  // Only what was previewed is done.
  const stale = await fresh.preview();
  await fresh.call('keys.rename', { id: key, name: 'Mine' });
  await expect(fresh.call('relayAddressBook.restore', { digest: stale.digest })).rejects.toThrow(
    'Preview it again',
  );
});

test('another phrase finds no book, and is told what to check', async () => {
  const { set } = await startServer();
  const [owner, other] = [await relayWallet(set), await relayWallet(set, { phrase: LEGAL })];
  await owner.commit(owner.call('relayAddressBook.draft', { set: owner.set }));
  await expect(other.call('relayAddressBook.preview', { set: other.set, position: null })).rejects.toThrow(
    'same recovery phrase',
  );
});

test('a contact or a note that differs is kept, and an account that is not here is left out', () => {
  const named = (accountId, name) => ({ chainRid: TX, accountId, name });
  const labels = (contact, accounts, note) => ({
    contacts: [named(ALICE, contact)],
    people: [{ id: 'B2'.repeat(20), name: contact }],
    accounts,
    keys: [],
    notes: [{ txRid: TX, opIndex: 0, note }],
  });
  const book = labels('Alice', [named(BOB, 'Savings'), named(MALLORY, 'Old')], 'Rent');
  const { changes, written } = compareBook(
    book,
    labels('Ally', [named(BOB, 'Account 1')], 'Gift'),
    new Map(),
  );
  expect(changes.map(({ action }) => action)).toEqual(['keep', 'keep', 'rename', 'absent', 'keep']);
  expect(written).toEqual({
    contacts: [],
    people: [],
    accounts: [named(BOB, 'Savings')],
    keys: [],
    notes: [],
  });
});
