import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { newUser, record } from '../main/relay/users.ts';
import { makeCluster, rpc } from '../support/cluster.ts';
import { report, timed } from './figures.ts';

/** Multiples of four, so that each relay is asked, and proposes, as often as any other. */
const TURNS = { warming: 8, counted: 48 };
const SENDERS = 16;
/** Longer than `timeout_commit`, so that both chains are idle when a sample starts. */
const REST_MS = 120;

// The baseline is four validators with the same configuration and CometBFT's built-in key-value application.
const [ours, bare] = [await makeCluster(), await makeCluster()];
const validators = bare.names.map((name) => {
  const args = ['start', '--home', join(bare.folder, name), '--proxy_app', 'kvstore'];
  return spawn(process.env.LATCHKEY_COMETBFT, args, { stdio: 'ignore' });
});

beforeAll(async () => {
  await ours.start();
  const peers = (name) => rpc(bare.urlOf(name), 'net_info').then(({ n_peers }) => n_peers, String);
  const isReady = async () =>
    (await Promise.all(bare.names.map(peers))).join() === '3,3,3,3' && (await heightOfBare()) > 0;
  await vi.waitUntil(isReady, { timeout: 30_000 });
});
afterAll(async () => {
  await Promise.all(validators.map((child) => child.kill() && once(child, 'close')));
  await Promise.all([ours.close(), bare.close()]);
});

const text = () => randomBytes(128).toString('hex');
const bareTx = () => Buffer.from(text().replace(/(?<=^.{32})./, '=')).toString('base64');
const bareUrl = (turn) => bare.urlOf(bare.names[turn % 4]);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Gossip moves in steps of 10 ms, between which a median jumps. The mean of the middle half does not. */
function middleMean(values) {
  const middle = values.toSorted((a, b) => a - b).slice(values.length / 4, -values.length / 4);
  return middle.reduce((sum, value) => sum + value) / middle.length;
}

async function heightOfBare(url = bareUrl(0)) {
  return Number((await rpc(url, 'status')).sync_info.latest_block_height);
}

async function commitBare(url) {
  const { tx_result, height } = await rpc(url, 'broadcast_tx_commit', { tx: bareTx() });
  expect([tx_result.code, height === '0']).toEqual([0, false]);
  return Number(height);
}

async function commitOurs(user, records) {
  expect((await user.write(times(records, () => record('posts', text())))).stage).toBe('committed');
}

test('time to a verified commit', async () => {
  const user = newUser(ours.set);
  const turns = [];
  for (let turn = 0; turn < TURNS.warming + TURNS.counted; turn++) {
    await sleep(REST_MS);
    const verified = await timed(() => commitOurs(user, 1));
    await sleep(REST_MS);
    const began = performance.now();
    const height = await commitBare(bareUrl(turn));
    const committed = performance.now() - began;
    while ((await heightOfBare(bareUrl(turn))) <= height) await sleep(5);
    turns.push({ verified, committed, followed: performance.now() - began });
  }
  const typical = (name) => middleMean(turns.slice(TURNS.warming).map((turn) => turn[name]));
  const figure = { name: 'Relays: a verified commit', unit: 'ms', ours: typical('verified') };
  report({
    ...figure,
    baseline: "bare CometBFT's next block",
    theirs: typical('followed'),
    aim: 'at most 1.25',
  });
  report({ ...figure, baseline: "bare CometBFT's commit, unverified", theirs: typical('committed') });
});

test('records a second', async () => {
  const perSecond = async (count, work) => (1000 * count) / (await timed(work));
  const theirs = await perSecond(SENDERS * 125, async () => {
    const flood = async (sender) => {
      for (let i = 1; i < 125; i++) await rpc(bareUrl(sender), 'broadcast_tx_sync', { tx: bareTx() });
      await commitBare(bareUrl(sender));
    };
    await Promise.all(times(SENDERS, flood));
  });
  for (const [size, rounds] of [
    [1, 10],
    [250, 4],
  ]) {
    const send = async () => {
      const user = newUser(ours.set);
      for (let round = 0; round < rounds; round++) await commitOurs(user, size);
    };
    report({
      name: `Relays: records, ${SENDERS} owners, ${size} a batch`,
      unit: '/s',
      ours: await perSecond(SENDERS * rounds * size, () => Promise.all(times(SENDERS, send))),
      baseline: 'bare CometBFT, one a transaction',
      theirs,
    });
  }
});
