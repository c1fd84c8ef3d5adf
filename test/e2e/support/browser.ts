import { chromium } from '@playwright/test';
import { findChromium } from '../../../scripts/setup/system.js';
import { test as base } from './test.ts';

export const test = base.extend({
  /** A tab of the system's own Chromium: a user's browser, apart from the wallet's window. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async tab({}, use) {
    const executablePath = findChromium();
    const browser = await chromium.launch(executablePath ? { executablePath } : { channel: 'chrome' });
    const tab = await browser.newPage();
    tab.setDefaultTimeout(20_000);
    await use(tab);
    await browser.close();
  },
});
