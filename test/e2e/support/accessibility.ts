import { join } from 'node:path';
import { expect } from '@playwright/test';
import axe from 'axe-core';
import { root } from '../../../scripts/setup/run.js';

const SIZES = { smallest: { width: 900, height: 540 }, large: { width: 1600, height: 1000 } };

/** Runs axe on what is shown, in both themes. With SCREENSHOTS=1 it also saves pictures to look over. */
export async function checkAccessibility({ page }, name) {
  // Left on a button, the pointer would sooner or later bring up its tooltip.
  await page.mouse.move(0, 0);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  // Text that is still fading in has less contrast than it will have.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every(({ effect }) => effect.getTiming().iterations === Number.POSITIVE_INFINITY),
  );
  for (const [colorScheme, options] of [
    ['dark', { runOnly: ['color-contrast'] }],
    ['light', {}],
  ]) {
    await page.emulateMedia({ colorScheme });
    // React Aria's spoken messages linger for some seconds, and point at buttons that have gone by then.
    // A focused button's tooltip only repeats its name, and lies outside every landmark.
    const { violations } = await page.evaluate(
      (options) =>
        window.axe.run(
          { exclude: ['[data-live-announcer]', '[data-overlay-container]:has(> [role=tooltip])'] },
          options,
        ),
      options,
    );
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    expect.soft(found, `${name}, ${colorScheme}`).toEqual([]);
    await picture(page, `${name}-${colorScheme}`);
  }
  if (!process.env.SCREENSHOTS) return;
  for (const [size, viewport] of Object.entries(SIZES)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      await picture(page, `${name}-${size}-${colorScheme}`);
    }
  }
  await page.setViewportSize({ width: 1180, height: 780 });
}

async function picture(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(root, 'screenshots', 'all', `${name}.png`) });
}
