import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { findElectron } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/run.js';
import { play } from '../e2e/support/steps.ts';
import { faucet, testSandbox } from '../support/sandbox.ts';
import { startWallet, temporaryFolder } from '../support/wallet.ts';
import { median, report } from './figures.ts';

const LAUNCHES = 7;
/** By then the wallet has read its chains. */
const SETTLE_MS = 2000;
const FOLDER = join(import.meta.dirname, 'launch');

/** The time from starting the process to this text on screen, and the working sets of all processes after it. */
async function launch(app, home, text) {
  const { path, flags } = findElectron();
  const probe = { PROBE_TEXT: text, PROBE_SETTLE_MS: SETTLE_MS };
  const began = performance.now();
  // A virtual display has no graphics card.
  const child = spawn(path, ['--require', join(FOLDER, 'probe.cjs'), app, '--disable-gpu', ...flags], {
    env: {
      ...process.env,
      ...probe,
      ELECTRON_RUN_AS_NODE: undefined,
      NODE_COMPILE_CACHE: undefined,
      LATCHKEY_HOME: home,
    },
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 60_000,
  });
  const closed = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  expect((await lines.next()).value).toBe('on screen');
  const time = performance.now() - began;
  const memory = Number((await lines.next()).value);
  await closed;
  return { time, memory };
}

/** Funded accounts on three chains of a node outside the app, which starts no sandbox of its own then. */
async function storedWallet() {
  const node = await testSandbox();
  const wallet = await startWallet();
  await wallet.create();
  await wallet.call('networks.addPool', { name: 'Outside', nodes: node.url });
  const [key] = (await wallet.call('keys.list')).keys;
  for (const { rid, iid } of node.chains.slice(0, 3)) {
    await faucet(node, (await wallet.register(rid, key.id)).accountId, iid);
  }
  await wallet.call('accounts.refresh');
  await wallet.close();
  return wallet.dataFolder;
}

test('launch and memory', async () => {
  const [home, emptyHome] = [await storedWallet(), temporaryFolder()];
  const [ours, theirs] = [[], []];
  for (let turn = 0; turn <= LAUNCHES; turn++) {
    theirs.push(await launch(join(FOLDER, 'empty'), emptyHome, 'Nothing here'));
    ours.push(await launch(root, home, play('1 000')));
  }
  // The first launch of each fills the disk's cache.
  const figure = (measure) => ({
    ours: median(ours.slice(1).map((run) => run[measure])),
    baseline: 'an empty Electron window',
    theirs: median(theirs.slice(1).map((run) => run[measure])),
  });
  report({ name: 'Launch to stored balances', unit: 'ms', ...figure('time'), aim: 'at most 1.4' });
  report({ name: 'Memory', unit: 'MiB', ...figure('memory'), aim: 'at most 1.4' });
});

test("the sandbox's start", async () => {
  async function timeToAnswer(data) {
    const began = performance.now();
    const args = [join(root, 'dist/node/cli.js'), 'sandbox', '--port', '0', '--json', '--data', data];
    const child = spawn(process.execPath, args, {
      env: { ...process.env, NODE_COMPILE_CACHE: undefined },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const { url, chains } = JSON.parse((await once(createInterface(child.stdout), 'line'))[0]);
    const rid = await (await fetch(`${url}/brid/iid_${chains[0].iid}`)).text();
    const time = performance.now() - began;
    child.kill();
    await once(child, 'close');
    expect(rid).toBe(chains[0].rid);
    return time;
  }
  const [first, later] = [[], []];
  for (let turn = 0; turn < 5; turn++) {
    const data = temporaryFolder();
    first.push(await timeToAnswer(data));
    later.push(await timeToAnswer(data));
  }
  const limit = { unit: 'ms', baseline: 'the limit', theirs: 1000, aim: 'at most 1' };
  report({ name: 'The sandbox answers, on its first start', ours: median(first), ...limit });
  report({ name: 'The sandbox answers, on a later start', ours: median(later), ...limit });
});
