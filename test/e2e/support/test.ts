import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test as base, expect } from '@playwright/test';
import { findElectron } from '../../../scripts/setup/electron.js';
import { root } from '../../../scripts/setup/run.js';
import { App, emptyKeychain } from './app.ts';
import { quitAndSeekSecrets } from './secrecy.ts';

export { expect };

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async folder({}, use) {
    const folder = await mkdtemp(join(tmpdir(), 'latchkey-e2e-'));
    await use(folder);
    await rm(folder, { recursive: true, force: true });
  },

  /**
   * Starts the app in a data folder of its own, as on another computer. The test fails on any error in its
   * page, any request of its page to a network, and any secret that is left in its files or diagnostics.
   */
  async launch({ folder }, use, { outputDir }) {
    const apps = [];
    await use(async (env) => {
      const app = new App(join(folder, `home-${apps.length + 1}`), env);
      apps.push(app);
      await app.start();
      return app;
    });
    for (const [i, app] of apps.entries()) {
      if (test.info().status !== 'passed')
        await app.page.screenshot({ path: join(outputDir, `app-${i + 1}.png`) });
      app.errors.push(...(await quitAndSeekSecrets(app).finally(() => emptyKeychain(app.home))));
    }
    expect(apps.flatMap(({ errors }) => errors)).toEqual([]);
  },

  async app({ launch }, use) {
    await use(await launch());
  },

  /** Starts a node outside the app: `latchkey sandbox` with these options, in a process of its own. */
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  async startNode({}, use) {
    const stops = [];
    await use(async (...options) => {
      const child = spawn(
        process.execPath,
        [join(root, 'dist/node/cli.js'), 'sandbox', '--port', '0', '--json', ...options],
        {
          env: { ...process.env, FORCE_COLOR: undefined, LATCHKEY_ELECTRON: findElectron().path },
          stdio: ['ignore', 'pipe', 'inherit'],
        },
      );
      const ended = once(child, 'exit');
      const stop = () => {
        child.kill();
        return ended;
      };
      stops.push(stop);
      const [ready] = await once(createInterface(child.stdout), 'line');
      return { ...JSON.parse(ready), stop };
    });
    await Promise.all(stops.map((stop) => stop()));
  },

  async node({ startNode }, use) {
    await use(await startNode());
  },
});
