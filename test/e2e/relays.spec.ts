import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../scripts/setup/electron.js';
import { makeCluster, waitForCometBft } from '../support/cluster.ts';
import { ABANDON } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { importWallet } from './support/steps.ts';
import { test as base, expect } from './support/test.ts';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async cluster({}, use) {
    const cluster = await makeCluster({
      env: { FORCE_COLOR: undefined, LATCHKEY_ELECTRON: findElectron().path },
    });
    await use(cluster);
    await cluster.close();
  },
});

test.beforeAll(async () => {
  test.setTimeout(0);
  await waitForCometBft();
});

const recordsOf = (app) => app.page.getByRole('list', { name: 'Records' }).getByRole('listitem');

async function commit(app) {
  await app.press('Approve and sign');
  await expect(app.dialog.getByRole('status')).toContainText('Stored');
}

async function removeTheOnlyRecord(app) {
  await app.press('Remove');
  await expect(app.dialog).toContainText('removal cannot erase old blocks');
  await commit(app);
  await app.press('Done');
  await expect(app.front).toContainText('No records are left here');
  await app.toggle('Removed (1)');
  await expect(recordsOf(app)).toContainText('Removed');
}

test('the window broadcasts and removes, on the embedded relay and on four real validators', async ({
  app,
  cluster,
  folder,
}) => {
  const started = cluster.start();
  await importWallet(app, ABANDON);
  await app.press('Decide later');
  await app.go('Relays');
  await expect(app.front).toContainText('E3F4D27C9C13AA5906A3C59DEEA1442BEC4F8621');
  await expect(app.front).toContainText('This computer onlyReady');
  await checkAccessibility(app, 'relays-empty');

  await app.press('Write a record');
  await app.submit(
    {
      Collection: 'notes',
      Text: `The spare key is\nunder the mat. ${'Not the red one. '.repeat(40)}The end.`,
    },
    'Add a record',
  );
  const second = app.front.getByRole('group', { name: 'Record 2' });
  await second.getByLabel('Collection').fill('papers');
  await second.getByLabel('Public').press('Space');
  await app.go('Home');
  await app.go('Relays');
  await expect(second.getByLabel('Collection')).toHaveValue('papers');
  writeFileSync(join(folder, 'terms.txt'), 'As agreed.');
  await app.answerFileDialogs(join(folder, 'terms.txt'));
  await second.getByRole('button', { name: 'Use a file instead…' }).click();
  await expect(second).toContainText('terms.txt');
  await checkAccessibility(app, 'relays-compose');
  await app.press('Review');
  await expect(app.dialog).toContainText('Store 1 encrypted record in “notes”');
  await expect(app.dialog).toContainText('Publish 1 record in “papers”');
  await expect(app.dialog).toContainText(/Your relay key[0-9A-F]{40}/);
  await checkAccessibility(app, 'relays-review');
  await commit(app);
  await app.press('Done');
  await expect(recordsOf(app)).toContainText('under the mat');
  await expect(recordsOf(app)).not.toContainText('The end.');
  await app.press('Read the whole text');
  await expect(recordsOf(app)).toContainText('The end.');
  await checkAccessibility(app, 'relays-text');
  await removeTheOnlyRecord(app);

  await started;
  await app.press('Import a relay set');
  await app.chooseFile('relay set', cluster.setFile);
  await app.press('Import');
  await expect(app.front).toContainText('4 of 4 relays healthy');
  await app.toggle('New record');
  await app.submit({ Collection: 'posts', Text: 'Hello from four relays' }, 'Review');
  await commit(app);
  await expect(app.dialog.getByText('Signed the block').nth(2)).toBeVisible();
  await checkAccessibility(app, 'relays-committed');
  await app.answerFileDialogs(join(folder, 'receipt.json'));
  await app.press('Save the receipt…');
  await expect(app.page.getByText('Saved receipt.json')).toBeVisible();
  await app.press('Done');
  await expect(recordsOf(app)).toContainText('Hello from four relays');
  await checkAccessibility(app, 'relays-records');
  await removeTheOnlyRecord(app);

  await app.toggle('Address book');
  await app.press('Save the address book');
  await commit(app);
  await app.press('Done');
  const [{ id }] = (await app.call('keys.list')).keys;
  await app.call('keys.rename', { id, name: 'Renamed by mistake' });
  await app.press('Preview a restore');
  await expect(app.dialog).toContainText('It is called Renamed by mistake here');
  await checkAccessibility(app, 'relays-restore');
  await app.press('Make 1 change');
  await expect(app.dialog).toBeHidden();

  await cluster.stop('relay-1', 'relay-2');
  await expect(app.front).toContainText('Too few relays');
  await app.press('Save the address book');
  await expect(app.alert).toContainText('2 of its 4 relays are healthy');
  await app.toggle('Sent');
  await expect(app.page.getByRole('list', { name: 'Sent' }).getByRole('listitem')).toHaveCount(3);
  await checkAccessibility(app, 'relays-down');

  await app.press('Check a receipt');
  await app.chooseFile('relay receipt', join(folder, 'receipt.json'));
  await app.press('Check');
  await expect(app.dialog.getByRole('status')).toContainText('The receipt holds');
});
