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

/** It begins in a folder that has a file named like a command, and ends by printing the books. */
const SCRIPT = `set -e
cd "$(mktemp -d -p .)"
export LATCHKEY_HOME="$PWD/home"
chain="--node $1 --iid 1"
touch send
bob=$(LATCHKEY_KEY=${'B0'.repeat(32)} "$0" faucet $chain --yes)
echo ${'A1'.repeat(32)} > alice.key
"$0" faucet --key-file alice.key $chain --yes >&2
"$0" send 12.5 PLAY --to "$bob" --id first --key-file alice.key $chain --yes >&2
printf 'recipient,amount,asset\\n%s,1,PLAY\\n%s,2,PLAY\\n' "$bob" "$bob" > sheet.csv
"$0" payout sheet.csv --key-file alice.key $chain --yes >&2
"$0" export --json --key-file alice.key $chain`;

/** `latchkey sandbox` serves a chain that a script with no display can ask and pay on, and ends well when told to. */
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
    const env = { ...options.env, DISPLAY: undefined, DBUS_SESSION_BUS_ADDRESS: undefined };
    const books = JSON.parse(
      await run('sh', ['-c', SCRIPT, program, JSON.parse(ready).url], { ...options, env }),
    );
    expect(books.entries.map(({ balance }) => balance)).toEqual(['1000', '987.5', '986.5', '984.5']);
    await expect(run(program, ['qeury'], options)).rejects.toMatchObject({ code: 2 });
  } finally {
    sandbox.kill();
  }
  expect(await ended).toEqual([0, null]);
}
