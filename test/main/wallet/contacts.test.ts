import { expect, test } from 'vitest';
import { saved, sheetFile } from '../../support/books.ts';
import { practiceWallet } from '../../support/wallet.ts';

const [A, B, C] = ['A1', 'B2', 'C3'].map((pair) => pair.repeat(32));

test('an import is previewed first, and changes no contact that is there', async () => {
  const wallet = await practiceWallet();
  const { chainRid, shop } = wallet;
  const before = await wallet.call('contacts.list');
  const lines = [
    'Address;Name;Chain;Phone',
    `${A};Åsa;`,
    `${wallet.key};Me;`,
    `${A};Åsa;workshop`,
    `${shop};Practice shop;`,
    `${B};practice SHOP;`,
    `${shop};Thief;`,
    `${C};åsa;`,
    '1,2E+63;Lost;',
    `${C};;`,
    `${C};Far;Elsewhere`,
  ];
  const preview = await wallet.call('contacts.preview', { chainRid, source: { pasted: lines.join('\n') } });
  expect(preview).toMatchObject({
    added: [{ chainRid, accountId: A, name: 'Åsa' }, { ...wallet.from, name: 'Me' }, { accountId: A }],
    known: 1,
    ignored: ['the column “Phone”'],
  });
  expect(preview.problems.map(({ row, problem }) => `${row} ${problem}`)).toEqual(
    [
      /^6 .*name of another/,
      /^7 .*already, as “Practice shop”/,
      /^8 .*name of another/,
      /^9 .*digits are lost/,
      /^10 The name is missing/,
      /^11 The chain “Elsewhere”/,
    ].map((cause) => expect.stringMatching(cause)),
  );
  expect(await wallet.call('contacts.list')).toEqual(before);

  await wallet.call('contacts.save', { chainRid, who: B, name: 'Me' });
  expect(await wallet.call('contacts.import', { contacts: preview.added })).toBe(2);
  expect(await wallet.call('contacts.list')).toHaveLength(before.length + 3);
});

test('exported contacts come back as they were, though no cell of the file is a formula', async () => {
  const wallet = await practiceWallet();
  const { chainRid } = wallet;
  await wallet.call('contacts.save', { chainRid, who: A, name: '=Bo; +1, "B"' });
  await wallet.call('contacts.save', { chainRid, who: B, name: 'Total' });
  const list = async () => (await wallet.call('contacts.list')).filter((each) => each.chainRid === chainRid);
  const before = await list();
  const { text, rows } = await saved(wallet, 'contacts.export', {});
  expect(rows[0]).toEqual({ name: `'=Bo;' +1, "B"`, account_id: A, chain: 'Practice', chain_rid: chainRid });

  for (const account of before) await wallet.call('contacts.remove', { account });
  const { added } = await wallet.call('contacts.preview', {
    chainRid,
    source: await sheetFile(wallet, text),
  });
  await wallet.call('contacts.import', { contacts: added });
  expect(await list()).toEqual(before);
});

test('a file over 16 MiB, or a private key in a cell, goes no further', async () => {
  const wallet = await practiceWallet();
  const preview = (source) => wallet.call('contacts.preview', { chainRid: wallet.chainRid, source });
  await expect(preview(await sheetFile(wallet, Buffer.alloc(2 ** 24 + 1, 'a')))).rejects.toThrow(
    /over 16 MiB/,
  );
  const secret = await wallet.call('keys.revealKey', { id: wallet.key, passphrase: null });
  expect((await preview({ pasted: `Me\t${secret}` })).problems).toEqual([
    { row: 1, problem: expect.stringMatching(/^That is one of your private keys/) },
  ]);
});

test('adding a saved id renames nobody, and renaming takes no name that is in use', async () => {
  const wallet = await practiceWallet();
  const { chainRid, shop } = wallet;
  const names = async () =>
    (await wallet.call('contacts.list')).filter((each) => each.chainRid === chainRid).map(({ name }) => name);
  await wallet.call('contacts.save', { chainRid, who: A, name: 'Ann' });
  await expect(
    wallet.call('contacts.save', { chainRid, who: `0x${A.toLowerCase()}`, name: 'Bo' }),
  ).rejects.toThrow('a contact already, as “Ann”');
  const rename = (name) => wallet.call('contacts.rename', { account: { chainRid, accountId: shop }, name });
  await expect(rename('ANN')).rejects.toThrow(/name of another account/);
  await rename('Shop');
  expect(await names()).toEqual(['Ann', 'Shop']);
});
