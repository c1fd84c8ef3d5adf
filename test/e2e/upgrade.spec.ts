import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { keychainService, keychainStore } from '../../main/vault/keychain-store.ts';
import { root } from '../../scripts/setup/run.js';
import { PASSPHRASE, unshelve } from '../releases/shelf.ts';
import { play } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('the wallet that 0.1.0 left opens with its money, names and history', async ({ launch, folder }) => {
  const path = unshelve('0.1.0', folder);
  const home = join(folder, 'home-1');
  renameSync(path('data'), home);
  const keychain = keychainStore(keychainService(home, root));
  for (const [name, text] of JSON.parse(readFileSync(path('outside.json'), 'utf8')).keychain)
    await keychain.write(name, text);

  const app = await launch();
  await app.submit({ Passphrase: PASSPHRASE }, 'Unlock');
  await expect(app.asset('PLAY')).toContainText(play('992'));
  await expect(app.account('Savings')).toBeVisible();
  await expect(app.page.getByRole('navigation')).toContainText(/Payouts.*Relays.*Console/);

  await app.go('Activity');
  await expect(app.activity.filter({ hasText: 'Green tea' })).toContainText('Sent to Café');
  await app.go('Keys');
  await expect(app.front).toContainText(/Main key.*EVM key 1.*Imported key 1/);
});
