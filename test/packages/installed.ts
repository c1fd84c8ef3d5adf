import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { chromium, expect } from '@playwright/test';
import { App } from '../e2e/support/app.ts';
import { createWallet, payShop, play, trySandbox } from '../e2e/support/steps.ts';

export const DEBUGGING = '--remote-debugging-port=0';

export async function run(program, args, options = {}) {
  return (await promisify(execFile)(program, args, { maxBuffer: 2 ** 26, ...options })).stdout;
}

/** An installed app takes no inspector, so its page is driven from outside, as a browser's would be. */
export class InstalledApp extends App {
  static async open([program, ...args], options) {
    const app = new InstalledApp(options.env.LATCHKEY_HOME);
    const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    app.ended = once(child, 'exit');
    const address = await new Promise((resolve, reject) => {
      let said = '';
      const hear = (text) => {
        said += text;
        const [found] = /ws:\/\/\S+(?=\s)/.exec(said) ?? [];
        if (found) resolve(found);
      };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', hear);
      app.ended.then(() => reject(new Error(`The app ended before its window opened: ${said}`)));
    });
    app.browser = await chromium.connectOverCDP(address);
    const [context] = app.browser.contexts();
    app.page = context.pages()[0] ?? (await context.waitForEvent('page'));
    app.page.setDefaultTimeout(60_000);
    return app;
  }

  async quit() {
    await this.page.close();
    await this.ended;
  }
}

export async function doMainJob(app) {
  await createWallet(app);
  await trySandbox(app);
  await payShop(app, '12.5');
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('987.5'));
}

/** `latchkey sandbox` serves a chain that `latchkey query` can ask, and ends well when told to. */
export async function checkCommandLine(program, options) {
  const sandbox = spawn(program, ['sandbox', '--port', '0', '--json'], {
    ...options,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(sandbox, 'exit');
  try {
    const [ready] = await once(createInterface(sandbox.stdout), 'line');
    const asked = ['query', 'ft4.get_version', '--node', JSON.parse(ready).url, '--iid', '1'];
    expect(await run(program, asked, options)).toBe('"1.1.0"\n');
    await expect(run(program, ['qeury'], options)).rejects.toMatchObject({ code: 2 });
  } finally {
    sandbox.kill();
  }
  expect(await ended).toEqual([0, null]);
}
