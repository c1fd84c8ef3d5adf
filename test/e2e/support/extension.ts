import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build, preview } from 'vite';
import { root } from '../../../scripts/setup/run.js';
import { findChromium } from '../../../scripts/setup/system.js';
import { EXTENSION_ORIGIN } from '../../../shared/extension.ts';

export const EXTENSION = join(root, 'dist', 'extension');
const POPUP = `${EXTENSION_ORIGIN}/popup.html`;

/** The system's Chromium with the built extension, and a profile in this folder. */
export async function browserWithExtension(profile) {
  const browser = await chromium.launchPersistentContext(profile, {
    executablePath: findChromium(),
    ignoreDefaultArgs: ['--disable-extensions'],
    args: [`--load-extension=${EXTENSION}`],
  });
  browser.setDefaultTimeout(60_000);
  return browser;
}

/** Presses Pair in the tab that opens after installing. Gives that tab, once it shows the code. */
export async function askToPair(browser, walletUrl) {
  const isWelcome = (page) => page.url() === POPUP;
  while (!browser.pages().some(isWelcome)) await new Promise((resolve) => setTimeout(resolve, 50));
  const popup = browser.pages().find(isWelcome);
  await popup.getByLabel('Latchkey’s port').fill(new URL(walletUrl).port);
  await popup.getByRole('button', { name: 'Pair' }).click();
  await popup.getByText(/^\d{3} \d{3}$/).waitFor();
  return popup;
}

/** Bundles those pages of `test/e2e/dapps`, and serves them on loopback. */
export async function serveDapps(outDir, pages) {
  const folder = join(root, 'test/e2e/dapps');
  const config = { configFile: false, root: folder, logLevel: 'error' };
  const input = pages.map((page) => join(folder, page));
  await build({ ...config, build: { outDir, minify: false, rolldownOptions: { input } } });
  const server = await preview({ ...config, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  return { origin: new URL(server.resolvedUrls.local[0]).origin, close: () => server.close() };
}

/** Has a page's dapp do something. It ends when the wallet has answered. */
export const dappOf = (tab) => (action, input?) =>
  tab.evaluate((args) => window.dapp(...args), [action, input]);
