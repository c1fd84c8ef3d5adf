import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dayOf } from '../../shared/schedule.ts';
import { ABANDON } from '../support/phrases.ts';
import { workbook } from '../support/sheets.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { importWallet, play, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a payout is checked, corrected, approved once and paid, and the books have it', async ({
  app,
  folder,
}) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);
  const [{ chain }] = await app.call('accounts.list');
  const shop = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === chain.rid).accountId;
  const sheet = join(folder, 'May.csv');
  const rest = Array.from({ length: 59 }, (_, i) => `${shop};0,${i + 1}5;Invoice ${i + 1}`);
  writeFileSync(sheet, ['Recipient;Amount;Note', '1,2E+63;250;Rent', ...rest].join('\r\n'));
  await app.go('Payouts');
  await app.front.getByText('Pasted cells').click();
  await app.field('Cells').fill(`${shop} 1`);
  await app.go('Home');
  await app.go('Payouts');
  await expect(app.field('Cells')).toHaveValue(`${shop} 1`);
  await app.front.getByText('A file').click();
  await app.chooseFile('spreadsheet', sheet);
  await app.press('Check the rows');
  await expect(app.region('Rows')).toContainText('turned this id into the number 1,2E+63');
  await expect(app.button('Review')).toBeDisabled();

  const header = ['Recipient', 'Amount', 'Note', 'Bonus', 'Status'];
  const rows = [[shop, 250, 'Rent', 5], ...rest.map((line) => line.split(';'))].map((row) =>
    Object.assign(row, { 3: row[3] ?? '', 4: 'due' }),
  );
  writeFileSync(
    sheet,
    workbook({ Notes: [['Read me']], May: [header, ...rows, [shop, 9, 'April', '', 'paid']] }),
  );
  await app.press('All payouts');
  await app.press('Check the rows');
  await expect(app.front).toContainText('Column D (“Bonus”) looks like amounts');
  await expect(app.front.getByRole('heading', { name: 'No total yet' })).toBeVisible();
  await expect(app.button('Review')).toBeDisabled();
  await expect(app.front.getByRole('heading')).toContainText(['Columns', 'Rows']);
  await checkAccessibility(app, 'payout-questions');
  await app.press('Leave it out');
  await expect(app.front).toContainText('Your answer: Leave it out');
  await app.pick(/D · Bonus/, 'Not used');
  await expect(app.button('Review')).toBeEnabled();
  await expect(app.region('Rows')).toContainText('1–25 of 60');
  await checkAccessibility(app, 'payout-preview');
  await app.press('Review');
  // 250, 0.15 to 0.95 in tenths, and 0.105 to 0.595 in hundredths.
  await expect(app.dialog).toContainText(`Pay ${play('272.45')} to 1 recipient`);
  await expect(app.dialog).toContainText('60 payments, 2 transactions');
  await checkAccessibility(app, 'payout-review');
  await app.press('Approve and sign');
  await expect(app.dialog).toContainText('60 of 60 rows paid');
  await app.press('Done');
  await expect(app.front.getByText('No file chosen')).toBeAttached();
  await app.answerFileDialogs(join(folder, 'result.csv'));
  await app.press('Save the result…');
  await expect(app.page.getByText('Saved result.csv')).toBeVisible();
  expect(readFileSync(join(folder, 'result.csv'), 'utf8').match(/^\d+,paid,/gm)).toHaveLength(60);

  await app.go('Activity');
  await app.field('Search').fill('rent');
  await expect(app.activity).toHaveText([new RegExp(`Rent.*${play('250')}`)]);
  await app.press('Filters');
  await checkAccessibility(app, 'activity-search');
  await app.toggle('Chart');
  await expect(app.front.getByRole('img', { name: /^The balance went/ })).toHaveAccessibleName(
    /to 727\.55 PLAY/,
  );
  await checkAccessibility(app, 'activity-chart');
  await app.answerFileDialogs(join(folder, 'books.csv'));
  await app.press('Export');
  await app.press('Save…');
  await expect(app.dialog).toContainText('Saved 61 entries in books.csv');
  await app.press('Done');
  await app.answerFileDialogs(join(folder, 'statement.pdf'));
  await app.press('Export');
  await app.toggle('PDF statement');
  await expect(app.button(/Month$/)).toContainText('so far');
  await checkAccessibility(app, 'statement');
  await app.press('Save…');
  await expect(app.dialog).toContainText('Saved 61 entries in statement.pdf');
  const pdf = readFileSync(join(folder, 'statement.pdf'), 'latin1');
  expect(pdf).toMatch(/^%PDF-/);
  expect(pdf.match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
  await app.press('Done');

  await app.go('Payouts');
  await app.front.getByText('Pasted cells').click();
  await expect(app.field('Cells')).toHaveValue('');
  await app.press(/May\.csv/);
  await app.press('Save as a payroll');
  await app.field('Name').fill('Salaries');
  await checkAccessibility(app, 'payroll-save');
  await app.field('Next due on').fill(dayOf(Date.now()));
  await app.press('Save');
  await app.go('Home');
  await expect(app.region('Needs attention')).toContainText('Salaries');
  await checkAccessibility(app, 'payroll-due');
  await app.press('Repeat Salaries');
  await expect(app.region(/^Changes since/)).toContainText('None: the same amounts');
  await expect(app.front).toContainText('60 rows were paid before');
  await expect(app.region('Rows')).toContainText('Paid before');
  await checkAccessibility(app, 'payroll-repeated');
  await app.go('Payouts');
  await app.pick(/Payroll$/, 'A new sheet for Salaries');
  await app.front.getByText('Pasted cells').click();
  await app.field('Cells').fill(`${shop} 300`);
  await checkAccessibility(app, 'payroll-list');
  await app.press('Check the rows');
  await expect(app.region(/^Changes since/)).toContainText(`${play('272.45')}${play('300')}`);
  await expect(app.front.getByRole('heading')).toContainText(['Rows', 'Columns']);
  await checkAccessibility(app, 'payroll-changes');
});
