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
