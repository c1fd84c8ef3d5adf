import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '../../../../shared/bytes.ts';
import { saved, sheetFile } from '../../../support/books.ts';
import { HARBOUR, TRIP } from '../../../support/cross-chain.ts';
import { payoutSteps, treasury } from '../../../support/payouts.ts';
import { workbook } from '../../../support/sheets.ts';
import { DAY, walletOn } from '../../../support/travelling-wallet.ts';
import { driver, person } from '../../sandbox/actors.ts';
import { units } from './rows.ts';

test('an open question stops the draft, also after a restart, and the answer decides what is paid', async () => {
  const { wallet, ids, load, view, draft, sign, comesTo, received } = await treasury({ payees: 1 });
  const choose = (id, choice) => wallet.call('payouts.choose', { id, choice });
  const source = await sheetFile(
    wallet,
    workbook({
      May: [
        ['to', 'Amount', 'Tokens'],
        [ids[0], 50, 900],
      ],
    }),
    'May.xlsx',
  );
  const asked = await load(source);
  await expect(draft(asked)).rejects.toThrow('Which column holds the amount?');

  const fifty = await choose(asked, (await view(asked)).reading.questions[0].options[0].choice);
  const outdated = await draft(fifty);
  const id = await choose(fifty, { column: 2, role: 'amount' });
  await expect(wallet.approve(outdated)).rejects.toThrow('has changed since this review');
  await sign(id);
  await comesTo(id, { paid: 1 });
  expect(await received(ids[0])).toEqual(units(900));
  await expect(choose(id, { column: 1, role: 'amount' })).rejects.toThrow('has been signed');

  const wrong = await load(`to,amount\n${ids[0]},1\nTotal,300`);
  await wallet.restart();
  await expect(draft(wrong)).rejects.toThrow('says “300”, and the rows add up to 1');
  await expect(choose(wrong, { column: 1, role: 'note' })).rejects.toThrow('Load it again');
});

test('the template pays nothing until its example is replaced', async () => {
  const { wallet, ids, load, view } = await treasury({ payees: 1 });
  const { text, rows } = await saved(wallet, 'payouts.saveTemplate', {});
  expect(await view(await load(await sheetFile(wallet, text)))).toMatchObject({ problems: 1 });
  const filled = await load(await sheetFile(wallet, text.replace(rows[0].recipient, ids[0])));
  expect(await view(filled)).toMatchObject({
    problems: 0,
    totals: [{ amount: 12_500_000n }],
    reading: { questions: [] },
  });
});

test('a row to an unopened account is not plain paid until it is claimed, nor ever if it is taken back', async () => {
  const wallet = await walletOn([HARBOUR]);
  const account = wallet.accounts[HARBOUR];
  const { load, sign, comesTo, view, rows } = payoutSteps(wallet, account, TRIP);
  const [late, absent] = [person(4), person(5)];
  await wallet.fund(HARBOUR);
  const id = await load(`${toHex(late.id)},3\n${toHex(absent.id)},3`);
  const statuses = async () =>
    (await saved(wallet, 'payouts.saveResult', { id })).rows.map(({ status }) => status);
  await sign(id);
  await comesTo(id, { paid: 2 });
  expect(await statuses()).toEqual(Array(2).fill('waits for an unopened account'));
  await expect.poll(() => wallet.call('attention.list')).toHaveLength(2);

  await (await driver(wallet.sandbox, HARBOUR)).register(late, 'ft4.ras_transfer_open');
  await wallet.restart(() => wallet.skip(DAY + 60_000));
  await expect.poll(() => wallet.call('attention.list')).toHaveLength(1);
  expect(await rows(id, true)).toMatchObject([{ row: 2, undelivered: 'unclaimed' }]);

  const [{ txRid, opIndex }] = await wallet.call('attention.list');
  await wallet.confirm(await wallet.call('attention.recall', { account, txRid, opIndex }));
  await expect.poll(async () => (await view(id)).undelivered).toEqual({ unclaimed: 0, recalled: 1 });
  expect(await statuses()).toEqual(['paid', 'taken back']);
});

test.for(['lists accounts', 'refuses to'])(
  'a long sheet is checked row by row on a chain that %s, and a private key in it reaches no node',
  async (chain) => {
    const { wallet, ids, load, view } = await treasury({ payees: 2 });
    const secret = hash('sha256', 'a key of this wallet');
    await wallet.call('keys.importHex', { hex: secret, kind: 'evm' });
    const asks = ({ body }, text) => Buffer.from(body ?? '').includes(text);
    wallet.intercept = (_, init, pass) =>
      chain === 'refuses to' && asks(init, 'get_accounts_filtered')
        ? Response.json({ error: 'Unknown query' }, { status: 400 })
        : pass();
    const strangers = Array.from({ length: 120 }, (_, i) => hash('sha256', `nobody ${i}`));
    const id = await load([ids[0], `0x${secret}`, ...strangers, ids[1]].map((to) => `${to},1`).join('\n'));

    expect(await view(id)).toMatchObject({ problems: 1, payable: { rows: 122 } });
    const flagged = await wallet.call('payouts.rows', { id, flagged: true, offset: 0 });
    expect(flagged.total).toBe(121);
    expect(flagged.rows.slice(0, 2)).toMatchObject([
      { problem: expect.stringContaining('one of your private keys') },
      { warnings: [{ code: 'first-time-recipient' }, { code: 'unregistered-recipient' }] },
    ]);
    expect(wallet.requests.some((request) => asks(request, fromHex(secret)))).toBe(false);
    const isAskedAlone = (request) => asks(request, 'get_account_by_id') && asks(request, fromHex(ids[1]));
    expect(wallet.requests.some(isAskedAlone)).toBe(chain === 'refuses to');
  },
);
