// A proposer's wallet in a process of its own. It signs a proposal last and sends it, and is killed at one moment of that.
import { randomBytes } from 'node:crypto';
import fs, { writeSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { openBridge } from '../../main/bridge/bridge.ts';
import { openWallet } from '../../main/wallet/wallet.ts';
import { MemoryStore } from '../support/memory-store.ts';

const { dataFolder, keychain, id, fatal, ahead } = JSON.parse(process.argv[2]);
const WRITES =
  /^(choices\.make|proposals\.(save|setSharing)|batches\.(queue|release)|outbox\.(add|update)|signatures\.add)$/;
let moments = null;

/** The moments are before each write to the database, and before and after each message and each post. */
function pass(moment) {
  if (moments === null || ++moments !== fatal) return;
  writeSync(1, moment);
  process.kill(process.pid, 'SIGKILL');
}
const around = (what, work) => {
  pass(`before ${what}`);
  return work().finally(() => pass(`after ${what}`));
};

const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (request) {
  const name = `${request.repository}.${request.method}`;
  if (WRITES.test(name)) pass(`before ${name}`);
  return postMessage.call(this, request);
};
const { rename } = fs.promises;
fs.promises.rename = (...paths) => around('a message', () => rename(...paths));
syncBuiltinESMExports();

const wallet = await openWallet(
  {
    about: { version: '0.0.0', electron: '0', dataFolder },
    storeWorker: new URL('../../main/store/worker.ts', import.meta.url),
    keychain: new MemoryStore(keychain),
    clock: {
      now: () => Date.now() + ahead,
      sleep: (time, signal) => sleep(Math.min(time, 200), undefined, { signal }),
    },
    approvalDelayMs: 0,
    random: randomBytes,
    fetch: (url, init) =>
      init.method === 'POST' && url.includes('/tx/')
        ? around('a post', () => fetch(url, init))
        : fetch(url, init),
    desktop: { setTheme() {}, notify() {} },
    report: console.error,
  },
  () => {},
  openBridge,
);
await wallet.start(['transactions', 'proposals', 'payouts', 'teams']);
const { requestId } = await wallet.call('proposals.sign', { id });
const { digest } = await wallet.call('approvals.show', { requestId });
moments = 0;
await wallet.call('approvals.approve', { requestId, digest });
while ((await wallet.call('proposals.get', { id })).state !== 'confirmed') await sleep(50);
process.exit();
