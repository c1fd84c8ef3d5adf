import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { forgeBlocks } from './lies.ts';
import { payoutSteps } from './payouts.ts';
import { chainOf, faucet, testSandbox } from './sandbox.ts';
import { hurriedClock, startWallet, temporaryFolder } from './wallet.ts';

/** A payout has the longest, an hour. */
export const PAST_A_DEADLINE_MS = 61 * 60_000;

/** Never answers. */
export const hang = ({ signal }) =>
  new Promise((_, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener('abort', () => reject(signal.reason));
  });

/**
 * A sandbox behind some addresses, each of which can be given a `fault`: a function like those of lies.ts. The
 * addresses exist only in the wallets that are made here. `spoiled` counts the exchanges that a fault has answered.
 */
export async function badNodes(count = 1, clock = hurriedClock(100)) {
  const urls = Array.from({ length: count }, (_, i) => `http://127.0.0.1:${i + 1}`);
  async function start(dataDir) {
    const sandbox = await testSandbox({ dataDir, now: clock.now });
    sandbox.urls.splice(0, 1, ...urls);
    return Object.assign(sandbox, { dataDir });
  }
  const versions = new Map();
  const network = {
    clock,
    urls,
    sandbox: await start(temporaryFolder()),
    faults: [],
    spoiled: 0,
    ridOf: (iid) => chainOf(network.sandbox, iid).rid,
    /** The chain as it really is. */
    truth: (chainRid) => new ChainClient({ nodeUrls: network.sandbox.url, chainRid }),
    forgeBlocks: () => forgeBlocks((rid) => versions.get(rid), clock.now),

    /** The chains as they are now, which stay so. */
    snapshot() {
      const copy = temporaryFolder();
      cpSync(network.sandbox.dataDir, copy, { recursive: true });
      return start(copy);
    },

    /** A node that has stopped at a snapshot. What is posted to it still reaches the others. */
    lagAt:
      (snapshot) =>
      ({ path, body, pass }) =>
        !(body && path.startsWith('/tx/')) && pass(snapshot),

    async restore(snapshot) {
      const lost = network.sandbox;
      network.sandbox = snapshot;
      await lost.close();
    },

    passDeadline(iid = 1) {
      clock.skip(PAST_A_DEADLINE_MS);
      network.sandbox.buildBlocks(iid);
    },

    async newWallet({ hasFaults = true, ...options } = {}) {
      const wallet = await startWallet({ clock, ...options });
      wallet.intercept = async (url, init) => {
        const { port, pathname, search } = new URL(url);
        const path = pathname + search;
        const pass = (sandbox = network.sandbox) => fetch(sandbox.url + path, init);
        const query = path.startsWith('/query_gtv/') ? decodeGtv(init.body)[0] : undefined;
        const reply = hasFaults && network.faults[port - 1]?.({ ...init, path, query, pass });
        const spoiled = await Promise.resolve(reply).catch((error) => {
          network.spoiled++;
          throw error;
        });
        if (spoiled) network.spoiled++;
        return spoiled || pass();
      };
      await wallet.create();
      return wallet;
    },
  };
  for (const { rid } of network.sandbox.chains) versions.set(rid, await network.truth(rid).hashVersion());
  return network;
}

/** A wallet with 1,000 PLAY on the Practice chain of such a network, added as a plain pool of nodes. */
export async function walletBehind({ nodes = 1, kind = 'chromia', faults = [] } = {}) {
  const network = await badNodes(nodes);
  network.faults = faults;
  const wallet = await network.newWallet();
  const chainRid = await wallet.call('networks.addChain', {
    url: network.urls.join(),
    chain: '1',
    name: 'Far',
  });
  const key = await wallet.newKey(kind);
  const from = await wallet.register(chainRid, key);
  const { accountId: to } = await wallet.register(chainRid, await wallet.newKey());
  await faucet(network.sandbox, from.accountId);
  await expect.poll(async () => (await wallet.movements(from)).length).toBe(1);
  const [{ asset }] = await wallet.movements(from);
  const draft = (amount) => wallet.call('payments.draft', { from, to, assetId: asset.id, amount });
  return {
    ...{ network, wallet, chainRid, key, from, to, asset, draft },
    payouts: payoutSteps(wallet, from, asset.id),
    send: async (amount) => wallet.approve(await draft(amount)),
    receipt: (txRid) => wallet.call('activity.receipt', { txRid }),
    dangersOf: async (request) => dangersIn(await wallet.reviewOf(request)),
    notices: async () =>
      (await wallet.call('networks.notices')).flatMap(({ kind, details }) => [kind, ...details]),
    /** Ends when the watcher has asked every node about a transaction so many more times. */
    async looks(txRid, times) {
      const made = () => wallet.requests.filter(({ url }) => url.endsWith(`${txRid}/status`)).length;
      const wanted = made() + times * nodes;
      await expect.poll(made).toBeGreaterThanOrEqual(wanted);
    },
  };
}

export function dangersIn({ warnings }) {
  return warnings.flatMap(({ severity, code }) => (severity === 'danger' ? code : []));
}

/** An account's history by the chain's own query, newest first, as `txRid:amount` with a minus for what left. */
export async function trueHistory(client, accountId) {
  const rows = [];
  let page = { next_cursor: null };
  do {
    const args = {
      account_id: fromHex(accountId),
      filter: [null],
      page_size: null,
      page_cursor: page.next_cursor,
    };
    page = await client.query('ft4.get_transfer_history', args);
    rows.push(...page.data.map((row) => `${toHex(row.tx_rid)}:${row.is_input ? -row.delta : row.delta}`));
  } while (page.next_cursor);
  return rows;
}

export async function storedHistory(wallet, account) {
  return (await wallet.movements(account)).map(
    ({ txRid, direction, amount }) => `${txRid}:${direction === 'out' ? -amount : amount}`,
  );
}
