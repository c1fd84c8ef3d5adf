import { expect, test } from 'vitest';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { toHex } from '../../../shared/bytes.ts';
import { saved, sheetFile } from '../../support/books.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { practiceWallet } from '../../support/wallet.ts';

test("a colleague's key names the colleague wherever they sign, and never the account that they share", async () => {
  const { newWallet, openAccount, chainRid } = await sharedChain();
  const [ann, bob, cat] = await Promise.all([newWallet(), newWallet(), newWallet()]);
  const { from, pay, to } = await openAccount([ann, bob, cat], 2);
  expect((await ann.account(from)).joint).toEqual({ required: 2, of: 3, isBypassed: false });
  expect((await ann.account({ chainRid, accountId: to })).joint).toBeNull();

  expect(await ann.call('contacts.save', { chainRid, who: bob.key, name: 'Bob' })).toEqual({
    hasAccount: false,
  });
  expect(await ann.call('contacts.list')).toEqual([]);
  const find = (typed) => ann.call('payments.findRecipient', { from, typed });
  await expect(find('bob')).rejects.toThrow('The key of Bob has not opened an account of its own');

  // A contact that was saved by its account's id names its key too.
  await cat.confirm(await cat.call('registration.openWithKey', { chainRid, key: cat.key }));
  await cat.call('accounts.refresh');
  const cats = (await cat.call('accounts.list')).find(({ joint }) => joint === null).id;
  await ann.call('contacts.save', { chainRid, who: cats, name: 'Cat' });
  expect(await find(' CAT ')).toMatchObject([{ id: cats, name: 'Cat' }]);

  const [main] = (await ann.call('access.show', { account: from })).descriptors;
  expect(main.holders.map(({ name }) => name).sort()).toEqual(['Bob', 'Cat', 'Key 1']);
  const { tallies } = await ann.proposal(await ann.propose(await pay(ann, 1n), [ann, bob]));
  expect(tallies[0].signers.map(({ signer }) => signer.name).sort()).toEqual(['Bob', 'Key 1']);

  const dan = toHex(publicKeyOf(new Uint8Array(32).fill(4)));
  await ann.call('contacts.nameSigner', { id: dan, name: 'Dan' });
  const descriptor = { ...main, signers: [ann.key, bob.key, dan] };
  const offered = await ann.call('access.change', {
    account: from,
    change: { kind: 'replaceMain', descriptor },
  });
  const { effects } = await ann.reviewOf(await ann.choose(offered, [ann, bob]));
  expect(effects[0].details.flatMap(({ label, party }) => (party ? `${label}: ${party.name}` : []))).toEqual(
    expect.arrayContaining(['Leaves: Cat', 'Stays: Bob', 'New signer: Dan']),
  );

  for (const [required, isWarned] of [
    [1, true],
    [2, false],
  ]) {
    const application = { signers: [ann.key, bob.key], required, way: { kind: 'open' }, login: null };
    const opening = await ann.choose(await ann.call('registration.start', { chainRid, application }));
    expect((await ann.codesOf(opening)).includes('any-one-signer')).toBe(isWarned);
  }
});

test('a name stands for one key, comes back from an export, and is never taken for an id', async () => {
  const wallet = await practiceWallet();
  const { call, chainRid, from, shop } = wallet;
  const [bob, eve] = ['B2', 'E5'].map((pair) => pair.repeat(20));
  await call('contacts.save', { chainRid, who: `0x${bob.toLowerCase()}`, name: 'Bob' });
  await expect(call('contacts.save', { chainRid, who: bob, name: 'Rob' })).rejects.toThrow(
    'already, as “Bob”',
  );
  for (const name of ['BOB', 'Key 1'])
    await expect(call('contacts.nameSigner', { id: eve, name })).rejects.toThrow('name of another key');
  await expect(call('contacts.nameSigner', { id: wallet.key, name: 'Me' })).rejects.toThrow('your own keys');

  const { text } = await saved(wallet, 'contacts.export', {});
  await call('contacts.forgetSigner', { id: bob });
  const { people } = await call('contacts.preview', { chainRid, source: await sheetFile(wallet, text) });
  await call('contacts.import', { contacts: [], people });
  expect(await call('contacts.signers')).toEqual([{ id: bob, name: 'Bob', source: 'person' }]);

  const find = (typed) => call('payments.findRecipient', { from, typed });
  expect(await find('practice shop')).toMatchObject([{ id: shop }]);
  await expect(find('Practice')).rejects.toThrow('No contact on this chain has that name');
  await call('contacts.rename', { account: { chainRid, accountId: shop }, name: eve });
  await expect(find(eve)).rejects.toThrow('No account on this chain belongs to that EVM address');
});
