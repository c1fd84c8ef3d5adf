// The wallet in a process of its own, so that a test can kill it. At the chosen moment it says so, and hangs.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { openBridge } from '../../main/bridge/bridge.ts';
import { openWallet } from '../../main/wallet/wallet.ts';
import { MemoryStore } from './memory-store.ts';

const { dataFolder, moment, post } = JSON.parse(process.argv[2]);
let posts = 0;

async function fetchUntilTheMoment(url, init) {
  const isPost = init.method === 'POST' && url.includes('/tx/');
  if (isPost) posts++;
  const hangIf = async (now) => {
    if (now !== moment || posts < post) return;
    console.log('now');
    await new Promise(() => {});
  };
  if (isPost) await hangIf('before a post');
  // The recipients are asked about memos just before a transaction passes to the outbox.
  if (Buffer.from(init.body ?? '').includes('does_account_require_memo'))
    await hangIf('between transactions');
  const reply = await fetch(url, init);
  if (isPost) await hangIf('before the reply to a post');
  return reply;
}

const wallet = await openWallet(
  {
    about: { version: '0.0.0', electron: '0', dataFolder },
    storeWorker: new URL('../../main/store/worker.ts', import.meta.url),
    keychain: new MemoryStore(),
    clock: { now: Date.now, sleep: (time, signal) => sleep(Math.min(time, 40), undefined, { signal }) },
    random: randomBytes,
    fetch: fetchUntilTheMoment,
    desktop: { setTheme() {}, notify() {} },
    report: console.error,
  },
  () => {},
  openBridge,
);
await wallet.start();
