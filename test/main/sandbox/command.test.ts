import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { unshelve } from '../../releases/shelf.ts';
import { latchkey, prints, ROOT } from '../../support/command.ts';
import { testSandbox } from '../../support/sandbox.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { driver, EVERY_PAGE, TOKEN } from './actors.ts';

const CLI = join(ROOT, 'dist', 'node', 'cli.js');
// The command moves to Electron's Node for SQLite, and the tests already run on that.
const env = { LATCHKEY_ELECTRON: process.execPath };

/** Starts `latchkey sandbox` on plain Node, and gives the first line that it prints. */
async function serve(...args) {
  const child = spawn(process.env.LATCHKEY_PLAIN_NODE, [CLI, 'sandbox', '--port', '0', ...args], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined, NODE_OPTIONS: undefined, ...env },
  });
  const exit = once(child, 'exit');
  const stop = async () => {
    child.kill('SIGINT');
    return (await exit)[0];
  };
  onTestFinished(stop);
  for await (const line of createInterface(child.stdout)) return { line, stop };
  throw new Error(await text(child.stderr));
}

test('with --json it says in one line what it serves, and with --data it keeps that across a restart', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'latchkey-sandbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const first = await serve('--json', '--data', folder);
  const served = JSON.parse(first.line);
  expect(served).toEqual({
    url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
    adminPrivateKey: expect.stringMatching(/^[0-9A-F]{64}$/),
    chains: (await testSandbox()).chains,
  });
  const alice = await (await driver(served)).funded(3);
  expect(await first.stop()).toBe(0);

  const second = await serve('--json', '--data', folder);
  expect(await (await driver(JSON.parse(second.line))).balance(alice)).toBe(1000n * TOKEN);
});

test('its RIDs are those of release 0.1.0, unless it is given a name', async () => {
  const ridsOf = ({ chains }) => chains.map(({ rid }) => rid);
  const old = unshelve('0.1.0', temporaryFolder())('data', 'sandbox');
  const released = readdirSync(old).map((file) => file.slice(0, 64));
  const started = [[], ['--name', 'second'], ['--data', old]].map((args) => serve('--json', ...args));
  const [plain, named, kept] = (await Promise.all(started)).map(({ line }) => JSON.parse(line));

  expect(ridsOf(plain)).toEqual(expect.arrayContaining(released));
  expect(ridsOf(named).filter((rid) => ridsOf(plain).includes(rid))).toEqual([]);
  const { query } = await driver(kept);
  expect((await query('ft4.get_all_assets', EVERY_PAGE)).data[0].supply).toBeGreaterThan(0n);
});

test('it prints an address at which `latchkey query` gets answers', async () => {
  const [url] = /http:[^ ]+\d/.exec((await serve()).line);
  expect(await latchkey(['query', 'ft4.get_version', '--node', url, '--iid', '1'])).toEqual(
    prints('"1.1.0"\n'),
  );
});

test('a port in use exits with 1, and one that is no port with 2', async () => {
  const taken = await latchkey(['sandbox', '--port', new URL((await testSandbox()).url).port], { env });
  expect(taken).toEqual({ code: 1, out: '', err: expect.stringContaining('another program is using it') });
  for (const port of ['65536', 'http', '']) {
    expect(await latchkey(['sandbox', '--port', port])).toMatchObject({
      code: 2,
      err: expect.stringContaining('0 to 65535'),
    });
  }
});
