import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dayOf } from '../../../shared/schedule.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { treasury } from '../../support/payouts.ts';
import { temporaryFolder } from '../../support/wallet.ts';

/** The page that would be printed, and the cells of its tables' rows as text. */
async function statement(wallet, account, month) {
  wallet.picked = join(temporaryFolder(), 'statement');
  const answer = await wallet.call('activity.statement', { account, month });
  const page = readFileSync(wallet.picked, 'utf8');
  const textOf = (cell) => cell.replace(/<.*?>/g, ' ').replace(/\s+/g, ' ').trim();
  const rows = page.match(/<tr.*?(?=<tr|<\/table)/gs) ?? [];
  const cells = rows
    .map((row) => row.match(/<td.*?<\/td>/gs)?.map(textOf) ?? [])
    .filter((row) => row.length > 0);
  return { ...answer, page, balances: cells[0].slice(1), entries: cells.slice(2, -1) };
}

test('the books call payees what the sheet did, and a statement gives only balances that are true', async () => {
  const { wallet, from, ids, load, sign, comesTo, tick, admin, assetId } = await treasury();
  const { clock } = wallet;
  const [ann, bob] = ids;
  async function payNextMonth(...lines) {
    const now = new Date(clock.now());
    clock.skip(new Date(now.getFullYear(), now.getMonth() + 1, 15) - now);
    await tick();
    const id = await load(['name,recipient,amount,note', ...lines].join('\n'));
    await sign(id);
    await comesTo(id, { paid: lines.length });
    return dayOf(clock.now()).slice(0, 7);
  }
  const first = await payNextMonth(
    `Ann Berg,${ann},100.5,Rent`,
    `<img src=x>Bob,${bob},200,<script>1</script>`,
  );
  const second = await payNextMonth(`Ann Lind,${ann},50,`);

  const exported = (format) => saved(wallet, 'activity.export', { account: from, period: ALL_TIME, format });
  const names = (await exported('csv')).rows.map(({ counterparty }) => counterparty);
  expect(names).toEqual(['', 'Ann Berg', '<img src=x>Bob', 'Ann Lind']);
  expect((await wallet.movements(from))[0].title).toBe('Sent to Ann Lind');

  const koinly = await exported('koinly');
  const [header, minted, rent] = koinly.text.split('\r\n');
  expect(header).toBe(
    'Date,Sent Amount,Sent Currency,Received Amount,Received Currency,Fee Amount,Fee Currency,Net Worth Amount,Net Worth Currency,Label,Description,TxHash',
  );
  expect(minted).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC,,,1000000,TST,,,,,,Received/);
  expect(rent).toMatch(/ UTC,100\.5,TST,,,,,,,,Sent to Ann Berg · Rent,[0-9A-F]{64}$/);
  expect(koinly.caveats).toEqual([expect.stringContaining('not on Mainnet')]);

  const whole = await statement(wallet, from, first);
  expect(whole).toMatchObject({ caveats: [], balances: ['1 000 000.0', '0.0', '300.5', '999 699.5'] });
  expect(whole.entries.map((cells) => cells.slice(-2))).toEqual([
    ['100.5', '999 899.5'],
    ['200.0', '999 699.5'],
  ]);
  expect(whole.entries[0][2]).toMatch(/^Key 1 0[23][0-9A-F]{4}…/);
  expect(whole.page).toContain('&#60;script&#62;1');
  expect(whole.page).not.toMatch(/<(?:img|script)/);
  const running = await statement(wallet, from, second);
  expect(running.balances).toEqual(['999 699.5', '0.0', '50.0', '999 649.5']);
  expect(running.page).toContain('is not over');
  await expect(statement(wallet, from, '2999-01')).rejects.toThrow('has not begun');

  await wallet.restart(() => {
    clock.skip(31 * 86_400_000);
    wallet.intercept = () => Promise.reject(new TypeError('fetch failed'));
  });
  expect((await statement(wallet, from, first)).balances).toEqual(whole.balances);
  const stale = await statement(wallet, from, second);
  expect(stale.balances).toEqual(['999 699.5', '0.0', '50.0', 'not known']);
  expect(stale.page).toContain('could not be read just now');

  wallet.intercept = undefined;
  await expect
    .poll(async () => (await statement(wallet, from, second)).caveats)
    .toEqual([expect.stringContaining('show no block after')]);

  // From here on the node keeps new entries to itself, as if a dapp had moved tokens without any.
  let page = null;
  wallet.intercept = async (_, init, pass) => {
    if (!Buffer.from(init.body ?? '').includes('get_transfer_history')) return pass();
    page ??= await (await pass()).arrayBuffer();
    return new Response(page, { headers: { 'content-type': 'application/octet-stream' } });
  };
  await exported('csv');
  await admin.mint(from, assetId, 10n ** 6n);
  const gapped = await statement(wallet, from, first);
  expect(gapped.balances).toEqual(['not known', '0.0', '300.5', 'not known']);
  expect(gapped.page).toMatch(/ on [\w ]+ holds 1 TST more than its history adds up to/);
});

test("a joint account's statement names the co-signers who approved each payment, and no others", async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bob, cat] = await Promise.all([newWallet(), newWallet(), newWallet()]);
  const { from, pay } = await openAccount([ann, bob, cat], 2);
  await cat.call('contacts.nameSigner', { id: ann.key, name: 'Ann' });
  await cat.call('contacts.nameSigner', { id: bob.key, name: 'Bob' });
  const id = await ann.propose(await pay(ann, 1n), [ann, bob]);
  await ann.open(await bob.cosign(await ann.save(id)));
  await ann.send(id);
  await cat.call('accounts.refresh');
  const approvers = async () => {
    const { entries } = await statement(cat, from, dayOf(cat.clock.now()).slice(0, 7));
    return entries
      .at(-1)[2]
      .match(/[A-Z][a-z]+/g)
      ?.sort();
  };
  await expect.poll(approvers).toEqual(['Ann', 'Bob']);
});
