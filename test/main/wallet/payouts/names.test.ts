import { expect, test } from 'vitest';
import { treasury } from '../../../support/payouts.ts';

test("a contact's name stands for its account, unless it reads as an EVM address", async () => {
  const { wallet, from, ids, load, rows } = await treasury({ payees: 2 });
  const address = `0x${'ab'.repeat(20)}`;
  await wallet.call('contacts.save', { chainRid: from.chainRid, who: ids[0], name: 'Ada' });
  await wallet.call('contacts.save', { chainRid: from.chainRid, who: ids[1], name: address });
  expect(await rows(await load(`recipient,amount\nada,1\n${address},2`))).toMatchObject([
    { payment: { to: ids[0] } },
    { payment: null, problem: expect.stringContaining('belongs to that EVM address') },
  ]);
});

test('what a payout paid is found in Activity by its name column', async () => {
  const { wallet, ids, load, sign } = await treasury({ payees: 2 });
  const id = await load(`name,recipient,amount\nÅsa Öberg,${ids[0]},1\nBo O'Neil,${ids[1]},2`);
  await sign(id);
  const found = async (text) =>
    (await wallet.call('activity.list', { account: null, after: null, text })).items.map(
      ({ movement }) => movement?.counterparty.id,
    );
  await expect.poll(() => found('asa ob')).toEqual([ids[0]]);
  expect([await found("o'neil"), await found('Öberg neil')]).toEqual([[ids[1]], []]);
});
