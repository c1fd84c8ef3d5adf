// Takes one payout from its file to its first transactions' blocks, in the wallet of any source tree. It has a
// process of its own, so that the processor time is the wallet's alone: main and its workers.
import assert from 'node:assert';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { APPROVAL_DELAY_MS } from '../../../shared/contract/signing.ts';
import { MemoryStore, QUICK_COST } from '../../support/memory-store.ts';

const { tree, dataFolder, url, chain, key, assetId, file, size, total, toPay } = JSON.parse(process.argv[2]);
const inTree = (path) => pathToFileURL(join(tree, path));
const { openWallet } = await import(inTree('main/wallet/wallet.ts'));
const { openBridge } = await import(inTree('main/bridge/bridge.ts'));

/** Every recipient has an account and wants no memo. Answered in place: HTTP would hide the work of both wallets. */
const ANSWERS = {
  'ft4.get_account_by_id': ({ id }) => ({ id }),
  'ft4.get_accounts_filtered': ({ account_filter: { ids } }) => ({
    data: ids.map((id) => ({ id, type: 'FT4_USER' })),
    next_cursor: null,
  }),
  does_account_require_memo: () => 0,
};
let queries = 0;

async function answering(url, init) {
  const [name, args] = url.includes('/query_gtv/') ? decodeGtv(init.body) : [];
  if (!ANSWERS[name]) return fetch(url, init);
  queries++;
  const bytes = encodeGtv(ANSWERS[name](args));
  return { status: 200, headers: new Map([['content-type', 'application/octet-stream']]), body: [bytes] };
}

const wallet = await openWallet(
  {
    about: { version: '0.0.0', electron: '0', dataFolder, releases: null },
    storeWorker: inTree('main/store/worker.ts'),
    workbookWorker: inTree('main/wallet/sheets/workbook-worker.ts'),
    keychain: new MemoryStore(),
    scryptCost: QUICK_COST,
    clock: { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal }) },
    random: randomBytes,
    fetch: answering,
    sandbox: { stop: async () => {} },
    desktop: { pickFile: async () => file, notify() {}, setBadge() {}, setTheme() {} },
    report: assert.ifError,
  },
  () => {},
  openBridge,
);
// Release 0.1.0 starts its loops when it is opened.
await wallet.start?.();
const call = (name, input = {}) => wallet.call(name, input);

await call('vault.create', { passphrase: null });
await call('keys.importHex', { hex: key, kind: 'chromia' });
const chainRid = await call('networks.addChain', { url, chain, name: 'Books' });
await call('accounts.refresh');
const from = { chainRid, accountId: (await call('accounts.list'))[0].id };
// The screen is open by now, and its code is loaded.
await call('payouts.list');
const source = { file: (await call('system.pickFile', { kind: 'sheet' })).file };

/** What the window asks while it shows a payout. */
async function look(id) {
  const [view] = await Promise.all([
    call('payouts.get', { id }),
    call('payouts.rows', { id, flagged: false, offset: 0 }),
    call('payouts.list'),
  ]);
  return view;
}

async function measure(work) {
  const delays = monitorEventLoopDelay({ resolution: 2 });
  delays.enable();
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  // A stall is noted by the first timer after it.
  await sleep(10);
  delays.disable();
  return [result, { cpu: (user + system) / 1000, stall: delays.max / 1e6 }];
}

const [id, load] = await measure(async () => {
  const id = await call('payouts.load', { from, source, assetId, decimalMark: null });
  const { payable } = await look(id);
  assert.deepEqual([payable.rows, payable.totals[0].amount], [size, BigInt(total)]);
  return id;
});
const [approval, review] = await measure(async () => {
  const { requestId } = await call('payouts.draft', { id });
  return { requestId, digest: (await call('approvals.show', { requestId })).digest };
});
await sleep(APPROVAL_DELAY_MS + 10);
const [, sign] = await measure(() => call('approvals.approve', approval));
const recipientQueries = queries;

const [, pay] = await measure(async () => {
  for (let paid = 0; paid < toPay; await sleep(250)) {
    const { counts } = await look(id);
    paid = counts.paid;
    assert.equal(counts.queued + counts.sending + paid, size);
    await call('activity.list', { account: null, after: null });
  }
});
await wallet.close();
console.log(JSON.stringify({ load, review, sign, pay, recipientQueries }));
