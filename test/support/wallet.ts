import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { openBridge } from '../../main/bridge/bridge.ts';
import { serveBrowserPage } from '../../main/bridge/browser-wallet/server.ts';
import { nameInWallet, startSandbox } from '../../main/sandbox/sandbox.ts';
import { openWallet } from '../../main/wallet/wallet.ts';
import { APPROVAL_DELAY_MS } from '../../shared/contract/signing.ts';
import { MemoryStore, QUICK_COST } from './memory-store.ts';

export const STORE_WORKER = new URL('../../main/store/worker.ts', import.meta.url);
const WORKBOOK_WORKER = new URL('../../main/wallet/sheets/workbook-worker.ts', import.meta.url);

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'latchkey-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Work takes this many times longer on a busy machine, where loops that kept their pace would crowd it out. */
const slowdown = () => Math.min(Math.max(loadavg()[0] / availableParallelism(), 1), 3);

/** Real time that can be put forward. Its sleeps are cut short, yet not so far that idle loops eat the processor. */
export function hurriedClock(longestSleep = 40) {
  let ahead = 0;
  return {
    now: () => Date.now() + ahead,
    sleep: (time, signal) =>
      sleep(Math.min(time, slowdown() * Math.max(longestSleep, Math.min(time / 8, 250))), undefined, {
        signal,
      }),
    skip(time) {
      ahead += time;
    },
  };
}

function embeddedSandbox(dataDir, clock, ownRids) {
  let running = null;
  return {
    start() {
      running ??= startSandbox({
        dataDir,
        now: clock.now,
        name: ownRids ? nameInWallet(dataDir) : undefined,
      });
      return running;
    },
    async stop() {
      const stopping = running;
      running = null;
      await (await stopping)?.close();
    },
  };
}

/**
 * The whole of main but Electron, for the length of one test. `intercept(url, init, pass)` can be set to
 * come between it and the network, and `picked` is the path that a file dialog gives. Its sandbox has
 * the RIDs of `latchkey sandbox`, as in release 0.1.0, unless `ownRids` lets it choose as the app's does.
 */
export async function startWallet({
  dataFolder = temporaryFolder(),
  keychain = new MemoryStore(),
  clock = hurriedClock(),
  random = randomBytes,
  remote = false,
  tasks = undefined,
  ownRids = false,
} = {}) {
  const reported = [];
  const opened = () =>
    openWallet(
      {
        about: { version: '0.0.0', electron: '0', dataFolder, releases: null },
        diagnostics: () => '',
        storeWorker: STORE_WORKER,
        workbookWorker: WORKBOOK_WORKER,
        keychain,
        scryptCost: QUICK_COST,
        clock,
        random,
        fetch: async (url, init) => {
          driver.requests.push({ url, body: init.body });
          const pass = () => {
            if (!remote && new URL(url).hostname !== '127.0.0.1')
              throw new Error(`${url} is not on loopback`);
            return fetch(url, init);
          };
          return driver.intercept ? driver.intercept(url, init, pass) : pass();
        },
        sandbox: embeddedSandbox(join(dataFolder, 'sandbox'), clock, ownRids),
        desktop: {
          pickFile: async () => driver.picked,
          pickDestination: async () => driver.picked,
          printPdf: async (page) => Buffer.from(page),
          copy: (copied) => Object.assign(driver, { copied }),
          notify: (title, body) => driver.notified.push({ title, body }),
          openLink: async (url) => void driver.opened.push(url),
          setBadge: (badge) => Object.assign(driver, { badge }),
          setTheme: (theme) => Object.assign(driver, { theme }),
        },
        servePage: serveBrowserPage,
        report: (error) => reported.push(error),
      },
      (topics) => driver.announced.push(...topics),
      openBridge,
    );

  async function open() {
    const wallet = await opened();
    await wallet.start(tasks);
    return wallet;
  }
  let wallet = null;
  const driver = {
    /** A test that expects a failure in the background takes it out. */
    reported,
    wake: () => wallet.wake(),
    commands: () => wallet.commands(),
    ...steps((name, input = {}) => wallet.call(name, input), clock),
    dataFolder,
    keychain,
    clock,
    requests: [],
    announced: [],
    notified: [],
    opened: [],
    intercept: undefined,
    picked: null,
    setHidden: (isHidden) => wallet.setHidden(isHidden),
    async close() {
      await wallet?.close();
      wallet = null;
    },
    async restart(whileClosed) {
      await driver.close();
      await whileClosed?.();
      wallet = await open();
    },
    async pick(path, kind) {
      driver.picked = path;
      return (await driver.call('system.pickFile', { kind })).file;
    },
  };
  wallet = await open();
  onTestFinished(async () => {
    await driver.close();
    expect(reported).toEqual([]);
  });
  return driver;
}

/** What a user does, in the calls that the window makes for it. */
function steps(call, clock) {
  const user = {
    call,

    /** Makes the vault and a phrase, and gives the words. */
    async create(passphrase = null) {
      await call('vault.create', { passphrase });
      return user.newPhrase();
    },

    async newPhrase() {
      const { words, asks } = await call('keys.beginPhrase');
      await call('keys.finishPhrase', { answers: asks.map((position) => words[position]) });
      return words;
    },

    async newKey(kind = 'chromia') {
      const [{ id: phraseId }] = (await call('keys.list')).phrases;
      return call('keys.derive', { phraseId, kind });
    },

    /** Gives a transaction's id, or the whole of any other outcome. */
    async approve({ requestId }) {
      // As the window does. Otherwise the idle lock can fall in the middle of a signature.
      await call('vault.touch');
      const { digest } = await call('approvals.show', { requestId });
      clock.skip(APPROVAL_DELAY_MS);
      const outcome = await call('approvals.approve', { requestId, digest });
      return outcome.kind === 'transaction' ? outcome.txRid : outcome;
    },

    async reviewOf({ requestId }) {
      return (await call('approvals.show', { requestId })).review;
    },

    async reaches(txRid, state) {
      const receipt = () => call('activity.receipt', { txRid });
      await expect.poll(async () => (await receipt()).progress).toMatchObject({ state });
      return receipt();
    },

    async confirm(request) {
      return user.reaches(await user.approve(request), 'confirmed');
    },

    /** Opens an account with a key, and gives its reference. */
    async register(chainRid, key) {
      await user.confirm(await call('registration.openWithKey', { chainRid, key }));
      await call('accounts.refresh');
      const accounts = await call('accounts.list');
      const { id } = accounts.find(({ chain, keys }) => chain.rid === chainRid && keys.includes(key));
      return { chainRid, accountId: id };
    },

    async account({ chainRid, accountId }) {
      return (await call('accounts.list')).find(
        ({ chain, id }) => chain.rid === chainRid && id === accountId,
      );
    },

    async holdings(account) {
      return (await user.account(account)).balances.map(({ amount }) => amount);
    },

    /** The whole of Activity, newest first. */
    async activity(account = null) {
      const all = [];
      let after = null;
      do {
        const page = await call('activity.list', { account, after });
        all.push(...page.items);
        after = page.next;
      } while (after);
      return all;
    },

    async movements(account) {
      return (await user.activity(account)).flatMap((item) => item.movement ?? []);
    },
  };
  return user;
}

/** A wallet as a newcomer leaves it: on its own sandbox, with an account that holds 1,000 tokens. */
export async function practiceWallet({ kind = 'chromia', passphrase = null, ...options } = {}) {
  const wallet = await startWallet(options);
  const words = await wallet.create(passphrase);
  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  const [{ chains }] = await wallet.call('networks.list');
  const key = kind === 'evm' ? await wallet.newKey('evm') : (await wallet.call('keys.list')).keys[0].id;
  const from = await wallet.register(chains[0].rid, key);
  await wallet.call('accounts.faucet', { account: from });
  const [{ asset }] = (await wallet.account(from)).balances;
  const shop = (await wallet.call('contacts.list')).find(
    ({ chainRid }) => chainRid === from.chainRid,
  ).accountId;
  const draft = (amount, to = shop) => wallet.call('payments.draft', { from, to, assetId: asset.id, amount });
  return Object.assign(wallet, { words, key, from, asset, shop, draft, chainRid: from.chainRid });
}
