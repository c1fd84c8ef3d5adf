import { join } from 'node:path';
import { expect } from '@playwright/test';
import { fileStore } from '../../../main/vault/file-store.ts';
import { keychainService, keychainStore } from '../../../main/vault/keychain-store.ts';
import { root } from '../../../scripts/setup/run.js';
import { filesIn, leaks, secretsIn } from '../../support/secrets.ts';
import { PASSPHRASE } from './steps.ts';

/** Quits the app, and looks in its data folder and its diagnostics for every secret that it holds or was told. */
export async function quitAndSeekSecrets(app) {
  const diagnostics = app.isRunning ? await diagnosticsOf(app) : '';
  await app.quit();
  const typed = [...app.secrets].reverse();
  const passphrases = typed.flatMap(([secret, label]) => (/passphrase|next/i.test(label) ? secret : []));
  const stores = [keychainStore(keychainService(app.home, root)), fileStore(join(app.home, 'keys'))];
  const held = await Promise.all(stores.map((store) => secretsIn(store, [...passphrases, PASSPHRASE])));
  return leaks(
    [...held.flat(), ...typed.map(([secret, label]) => [`what was given as "${label}"`, secret])],
    [['the diagnostics', diagnostics], ...filesIn(app.home)],
  );
}

async function diagnosticsOf(app) {
  // The window is there before the wallet, which brings the menu.
  await expect.poll(() => app.inMain(({ Menu }) => Menu.getApplicationMenu() !== null)).toBe(true);
  return app.inMain(({ Menu, clipboard }) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    items.find(({ label }) => label === 'Copy diagnostics').click();
    return clipboard.readText();
  });
}
