import { expect, test } from 'vitest';
import { decodeTransaction } from '../../../../main/postchain/transaction.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { saved, sheetFile } from '../../../support/books.ts';
import { payoutSteps, treasury } from '../../../support/payouts.ts';
import { recordedKeys } from '../../../support/recordings.ts';
import { practiceWallet, startWallet } from '../../../support/wallet.ts';
import { dangers, sheet, units } from './rows.ts';

test('one review gives the totals by asset and every payment, and a result file and the books follow', async () => {
  const { wallet, admin, from, ids, load, answer, draft, comesTo } = await treasury();
  const gold = await admin.asset('Gold');
  await admin.mint(from, gold, 9_000_000n);
  const text = `Name,Account,Amount,Asset,Note\nAnn,${ids[0]},1.5,,May\nBo,${ids[1]},2,gold,\nAnn,${ids[0]},1000,,=1`;
  const id = await answer(await load(await sheetFile(wallet, text, 'May.csv')), 'Pay in TST');
  const request = await draft(id);
  const { effects, payments, warnings } = await wallet.reviewOf(request);
  expect(effects.map(({ sentence }) => sentence)).toEqual([
    'Pay 1\u202F001.5 TST to 1 recipient',
    'Pay 2 TST (look-alike) to 1 recipient',
  ]);
  expect(effects[1].details).toContainEqual({ label: 'Asset', kind: 'id', value: gold, isTechnical: true });
  expect(payments.items.map(({ details }) => details[0].party.id)).toEqual([ids[0], ids[1], ids[0]]);
  expect(warnings).toMatchObject([
    { code: 'look-alike-asset' },
    { message: expect.stringMatching(/^Every row: You have not paid/) },
  ]);

  expect(await wallet.approve(request)).toEqual({ kind: 'payout', id });
  await comesTo(id, { paid: 3 });
  const { rows } = await saved(wallet, 'payouts.saveResult', { id });
  expect(rows.map(({ row, status, name, amount, note }) => [row, status, name, amount, note].join())).toEqual(
    ['2,paid,Ann,1.5,May', '3,paid,Bo,2,', "4,paid,Ann,1000,'=1"],
  );
  expect(rows[1].symbol).toBe('TST (look-alike)');
  await expect
    .poll(async () => (await wallet.call('activity.list', { account: from, text: 'may', after: null })).items)
    .toMatchObject([{ movement: { amount: 1_500_000n, txRid: rows[0].transaction_id } }]);
  await expect(draft(id)).rejects.toThrow(/No row of this payout is open/);
  await expect(wallet.call('payouts.discard', { id })).rejects.toThrow(/its record stays/);
});

test('a sheet with a bad row, or that needs more than the account holds, is not paid at all', async () => {
  const { wallet, from, ids, load, rows, draft } = await treasury();
  const flawed = await load(
    [sheet(ids[0], 1), sheet(from.accountId, 2), sheet('AB'.repeat(31), 3), sheet(ids[0], 1)].join('\n'),
  );
  expect(
    (await rows(flawed, true)).map(({ row, problem, warnings }) => [row, problem ?? warnings[0].code]),
  ).toEqual([
    [2, expect.stringMatching(/sending from/)],
    [3, expect.stringMatching(/This has 62/)],
    [4, 'repeated-row'],
  ]);
  await expect(draft(flawed)).rejects.toThrow(/^Rows 2 and 3 cannot be paid/);

  const request = await draft(await load(sheet(ids[0], 1)));
  const large = await load(sheet(ids[0], 600_000, 400_001));
  await expect(draft(large)).rejects.toThrow(/holds 1\s000\s000 TST, and these rows need 1\s000\s001 TST/);
  await expect(wallet.approve(request)).rejects.toThrow(/payout has changed/);
  expect(await wallet.call('payouts.list')).toMatchObject([{ id: large, counts: { unsigned: 2 } }]);
});

test('rows that were paid before are recognised in any order and form, also by a wallet that did not pay them', async () => {
  const { wallet, client, from, assetId, ids, load, draft, sign, comesTo, rows } = await treasury();
  const first = await load(await sheetFile(wallet, `to,amount\n${ids[0]},1.5\n${ids[1]},2`, 'May.csv'));
  await sign(first);
  await comesTo(first, { paid: 2 });

  const again = `amount;address\n2,00;0x${ids[1].toLowerCase()}\n3;${ids[1]}\n1,5;${ids[0]}`;
  expect(dangers(await wallet.reviewOf(await draft(await load(again))))).toEqual([
    expect.stringMatching(/^Rows 2 and 4 were paid before.* in the payout “May\.csv”/),
  ]);

  const other = await startWallet();
  await other.create();
  await other.call('networks.addChain', {
    url: (await client.nodes())[0],
    chain: from.chainRid,
    name: 'Books',
  });
  await other.call('accounts.watch', { chainRid: from.chainRid, who: from.accountId, name: 'Treasury' });
  const theirs = payoutSteps(other, from, assetId);
  const id = await theirs.load(again);
  expect((await theirs.rows(id, true)).map(({ row }) => row)).toEqual([2, 4]);
  expect((await theirs.view(id)).repeats).toEqual({ paid: 2, pending: 0 });
  expect(await rows(first, true)).toEqual([]);
});

test("a 2-of-3 account pays in transactions that fit the chain's size limit", async () => {
  const descriptorOf = async (wallet) => {
    const signers = [await wallet.newKey(), await wallet.newKey(), recordedKeys.carol.pubKey];
    return [1, [['A', 'T'], 2, signers.map(fromHex)], null];
  };
  const { ids, load, sign, comesTo, received, posted } = await treasury({
    descriptorOf,
    gtx: { max_transaction_size: 1050 },
  });
  const id = await load(sheet(ids[0], 1, 2, 3, 4, 5, 6, 7));
  await sign(id);
  await comesTo(id, { paid: 7 });
  expect(await received(ids[0])).toEqual(units(1, 2, 3, 4, 5, 6, 7));
  const transactions = (await posted()).slice(-3).map(({ data }) => decodeTransaction(data));
  expect(
    transactions.map(({ operations, signers }) => [(operations.length - 2) / 2, signers.length]),
  ).toEqual([
    [3, 2],
    [3, 2],
    [1, 2],
  ]);
});

test('on an idle chain with a rate limit, a payout paces itself and none of it is rejected', async () => {
  const { wallet, ids, load, sign, view, received } = await treasury({ chain: 'ft4-ratelimit' });
  const id = await load(sheet(ids[0], 1, 2, 3, 4, 5));
  await sign(id);
  await expect.poll(async () => (await view(id)).delay?.message).toMatch(/rate limit/);
  await expect
    .poll(async () => {
      const { counts, delay } = await view(id);
      if (delay) wallet.clock.skip(2000);
      return counts;
    })
    .toMatchObject({ paid: 5 });
  expect(await received(ids[0])).toEqual(units(1, 2, 3, 4, 5));
  expect(wallet.requests.filter(({ url }) => /\/tx\/\w+$/.test(url))).toHaveLength(5);
});

test('a recipient that requires a memo is never paid without one, and no other is sent one', async () => {
  const wallet = await practiceWallet();
  const { rid } = (await wallet.call('networks.list'))[0].chains.find(({ name }) => name === 'Workshop');
  const from = await wallet.register(rid, wallet.key);
  await wallet.call('accounts.faucet', { account: from });
  const [{ asset }] = (await wallet.account(from)).balances;
  const exchange = await wallet.register(rid, await wallet.newKey());
  const { load, rows, draft, view, comesTo } = payoutSteps(wallet, from, asset.id);
  const to = exchange.accountId;

  const early = await load(sheet(to, 1));
  const request = await draft(early);
  const { calls } = await wallet.call('console.paste', {
    chainRid: rid,
    line: 'chr tx enable_transfer_memo',
    from: '',
  });
  await wallet.confirm(
    await wallet.call('console.draft', {
      chainRid: rid,
      operations: calls,
      account: to,
      signers: [],
      keepFor: null,
    }),
  );
  await wallet.approve(request);
  await comesTo(early, { failed: 1 });
  expect((await view(early)).setback.cause.message).toMatch(/begun to require a memo/);
  await expect(wallet.call('payments.draft', { from, to, assetId: asset.id, amount: 1n })).rejects.toThrow(
    /requires a memo/,
  );

  const flawed = await load(`to,amount,memo\n${to},1,\n${to},1,${'x'.repeat(51)}\npractice shop,1,hello`);
  expect((await rows(flawed)).map(({ problem }) => problem)).toEqual(
    [/requires a memo/, /at most 50/, /has not asked for memos/].map((cause) => expect.stringMatching(cause)),
  );

  const id = await load(`to;amount;memo\n${to};2;007\nPractice shop;3;`);
  const sound = await draft(id);
  expect((await wallet.reviewOf(sound)).payments.items[0].details).toContainEqual({
    label: 'Memo',
    kind: 'text',
    value: '007',
  });
  await wallet.approve(sound);
  await comesTo(id, { paid: 2 });
  await expect.poll(() => wallet.movements(exchange)).toMatchObject([{ amount: 2_000_000n, memo: '007' }]);
});
