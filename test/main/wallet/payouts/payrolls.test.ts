import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addDays, dayAfter, dayOf } from '../../../../shared/schedule.ts';
import { ALL_TIME, saved } from '../../../support/books.ts';
import { treasury } from '../../../support/payouts.ts';
import { startWallet, temporaryFolder } from '../../../support/wallet.ts';

const DAY = 86_400_000;

test.each([
  ['month', '2027-01-31', '2027-01-31', '2027-02-28'],
  ['month', '2027-01-31', '2027-02-28', '2027-03-31'],
  ['month', '2027-01-31', '', '2027-01-31'],
  ['quarter', '2027-11-30', '2027-12-01', '2028-02-29'],
  ['fortnight', '2026-12-25', '2027-01-08', '2027-01-22'],
])('every %s from %s, the day after "%s" is %s', (interval, firstDay, day, next) => {
  expect(dayAfter({ interval, firstDay }, day)).toBe(next);
});

test('a payroll reminds once, repeats with no danger after its interval, and shows what a new sheet changes', async () => {
  const { wallet, ids, load, sign, draft, rows, comesTo, received, tick } = await treasury({ payees: 5 });
  const { call, clock, notified } = wallet;
  const [ann, bob, cat, dan, eve] = ids;
  const sheet = (...lines) =>
    ['name,recipient,amount,note', ...lines.map((line) => `${line},May`)].join('\n');
  const payroll = async () => (await call('payouts.payrolls'))[0];
  const repeatsIn = async (id) =>
    (await wallet.reviewOf(await draft(id))).warnings.filter(({ code }) => code.startsWith('paid-'));
  const pass = (days) => {
    clock.skip(days * DAY);
    return tick();
  };

  const first = await load(sheet(`Ann,${ann},10`, `Bob,${bob},20`, `Cat,${cat},30`));
  const firstDay = addDays(dayOf(clock.now()), 7);
  const save = () =>
    call('payouts.savePayroll', { payoutId: first, name: 'Wages', interval: 'week', firstDay });
  await expect(save()).rejects.toThrow('signed or proposed');
  await sign(first);
  await comesTo(first, { paid: 3 });
  await save();
  await expect(save()).rejects.toThrow('in a payroll already');
  const { id: payrollId } = await payroll();
  expect(await repeatsIn(await call('payouts.repeat', { payrollId }))).toMatchObject([
    { code: 'paid-before', severity: 'danger' },
  ]);

  await pass(7.1);
  const reminders = () => notified.filter(({ title }) => title === 'A payroll is due');
  await expect.poll(reminders).toHaveLength(1);
  await wallet.restart();
  const second = await call('payouts.repeat', { payrollId });
  expect(await payroll()).toMatchObject({ isDue: true, nextDay: firstDay });
  expect((await call('payouts.run', { id: second })).comparison).toMatchObject({ total: 0 });
  expect(await rows(second, true)).toEqual([]);
  expect((await rows(second))[0]).toMatchObject({ label: 'Ann', note: expect.stringMatching(/^Wages, /) });
  expect(await repeatsIn(second)).toMatchObject([{ code: 'paid-earlier', severity: 'info' }]);
  await sign(second);
  await comesTo(second, { paid: 3 });
  expect(await received(ann)).toHaveLength(2);
  expect(await payroll()).toMatchObject({
    isDue: false,
    nextDay: addDays(firstDay, 7),
    last: { id: second },
  });
  expect(reminders()).toHaveLength(1);

  // A sheet that is in no payroll may be an old one, loaded by mistake.
  await pass(21);
  expect(await repeatsIn(await load(`${ann} 10`))).toMatchObject([{ severity: 'danger' }]);

  const third = await load(sheet(`Eve,${eve},5`, `Ann,${ann},11`, `bob,${dan},20`), { payrollId });
  const { changes } = (await call('payouts.run', { id: third })).comparison;
  const unit = (await rows(third))[0].payment.amount / 5n;
  expect(
    changes.map((each) => [each.recipient.name, each.before / unit, each.after / unit, each.formerId]),
  ).toEqual([
    ['bob', 20n, 20n, bob],
    ['Eve', 0n, 5n, null],
    ['Ann', 10n, 11n, null],
    ['Cat', 30n, 0n, null],
  ]);

  expect(await payroll()).toMatchObject({ isDue: true, nextDay: addDays(firstDay, 21) });
  for (const _ of [1, 2]) await call('payouts.skipPayroll', { id: payrollId, day: addDays(firstDay, 21) });
  expect(await payroll()).toMatchObject({ isDue: false, nextDay: addDays(firstDay, 28) });

  const { text } = await saved(wallet, 'activity.export', { account: null, period: ALL_TIME, format: 'csv' });
  expect(text).toContain(',Cat,"Wages, ');

  wallet.picked = join(temporaryFolder(), 'backup');
  await call('backup.save', { password: 'long enough', passphrase: null });
  const other = await startWallet({ clock });
  await other.create();
  await other.call('backup.restore', {
    file: await other.pick(wallet.picked, 'backup'),
    password: 'long enough',
  });
  expect(await other.call('payouts.payrolls')).toEqual([await payroll()]);
  await call('payouts.removePayroll', { id: payrollId });
  expect(await call('payouts.run', { id: second })).toBeNull();
  expect(await call('payouts.list')).toHaveLength(3);
});

test.each([
  ['month', 'a late run of a day that was paid on time in another way', 0, 'danger'],
  ['month', 'a run that is a few days early', 30, 'info'],
  ['quarter', 'an extra run', 90, 'danger'],
])('every %s, 25 days after the same payment: %s', async (interval, _, dueIn, severity) => {
  const { wallet, ids, load, sign, draft, comesTo, tick } = await treasury();
  const { call, clock } = wallet;
  const payoutId = await load(`${ids[0]} 10`);
  await sign(payoutId);
  await comesTo(payoutId, { paid: 1 });
  const firstDay = addDays(dayOf(clock.now()), dueIn);
  await call('payouts.savePayroll', { payoutId, name: 'Wages', interval, firstDay });
  clock.skip(25 * DAY);
  await tick();
  const [{ id: payrollId }] = await call('payouts.payrolls');
  const { warnings } = await wallet.reviewOf(await draft(await call('payouts.repeat', { payrollId })));
  expect(warnings.filter(({ code }) => code.startsWith('paid-'))).toMatchObject([{ severity }]);
});
