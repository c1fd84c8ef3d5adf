import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, onTestFailed, test } from 'vitest';
import { decodeBatch, encodeDraft, signBatch } from '../../../main/relay/batch.ts';
import { transactionHash } from '../../../main/relay/ids.ts';
import { checkReceipt, getChainId } from '../../../main/relay/index.ts';
import { removalItem } from '../../../main/relay/items.ts';
import { makeCluster, rpc, waitForCometBft } from '../../support/cluster.ts';
import { hurriedClock } from '../../support/wallet.ts';
import { meddling, newUser, record } from './users.ts';

// Four real CometBFT validators with four applications. Each test leaves all of them running.
const control = mkdtempSync(join(tmpdir(), 'latchkey-control-'));
let cluster = null;

beforeAll(waitForCometBft, 0);
beforeAll(async () => {
  const acceptor = join(import.meta.dirname, '..', '..', 'support', 'relay-acceptor.js');
  cluster = await makeCluster({ start: ['--acceptor', acceptor], env: { CONTROL: control } });
  await cluster.start();
});
beforeEach(() => onTestFailed(() => console.error(cluster.log())));
afterAll(async () => {
  await cluster?.close();
  rmSync(control, { recursive: true });
});

const only = (name) => ({
  ...cluster.set,
  relays: cluster.set.relays.filter((relay) => relay.name === name),
});
const fromEach = (read) => Promise.all(cluster.names.map((name) => read(only(name), name)));
const fourTimes = (value) => [value, value, value, value];
const eachHolds = (user, scope, texts) =>
  expect.poll(() => fromEach((relay) => user.read(scope, relay).catch(String))).toEqual(fourTimes(texts));
const post = (name, bytes) =>
  rpc(cluster.urlOf(name), 'broadcast_tx_sync', { tx: Buffer.from(bytes).toString('base64') });
const check = (name, bytes) =>
  rpc(cluster.urlOf(name), 'check_tx', { tx: Buffer.from(bytes).toString('base64') });
const statesOf = ({ relays }) => relays.map(({ state }) => state);

test('a batch over two networks commits, is read back from each relay, and is removed from each', async () => {
  const user = newUser(cluster.set);
  const status = await user.write([
    record('posts', 'hello'),
    record('likes', 'yes'),
    record('posts', 'again'),
  ]);
  expect(user.stages()).toEqual(['accepting', 'checking', 'asking', 'sending', 'verifying', 'committed']);
  expect(checkReceipt(status.receipt, cluster.set)).toMatchObject({
    address: user.address,
    sequence: 1,
    chainIds: [getChainId(user.address, 'posts'), getChainId(user.address, 'likes')],
  });
  expect(statesOf(status).filter((state) => state === 'signed').length).toBeGreaterThanOrEqual(3);
  await eachHolds(user, 'posts', ['again', 'hello']);
  await eachHolds(user, 'likes', ['yes']);

  expect((await user.remove([record('posts', 'hello')])).stage).toBe('committed');
  await eachHolds(user, 'posts', ['again']);
  const history = await fromEach((relay) => user.client.records(user.address, relay, 'delete_posts'));
  const hash = Buffer.from(status.txHashes[0]).toString('hex').toUpperCase();
  expect(history.map(({ records }) => records.map(({ removed }) => removed))).toEqual(fourTimes([hash]));
});

test('the largest batch that the client takes goes through CometBFT', async () => {
  const user = newUser(cluster.set);
  const data = randomBytes(700 * 1024 - 400);
  expect((await user.write([{ fingerprint: 'files', data }])).stage).toBe('committed');
  const { records } = await user.client.records(user.address, cluster.set, 'files');
  expect(data.equals(records[0].data)).toBe(true);
});

test('what one relay refuses and three accept is committed whole, on that relay too', async () => {
  const user = newUser(cluster.set);
  const status = await user.write([record('posts', 'fine'), record('likes', 'not relay-2')]);
  expect(status.stage).toBe('committed');
  expect(status.relays[1]).toMatchObject({
    state: 'refused',
    cause: { nodeWords: 'relay-2 will not have it' },
  });
  await eachHolds(user, 'posts', ['fine']);
  await eachHolds(user, 'likes', ['not relay-2']);
});

test('one item that two relays refuse, or one bad item, stores nothing of its batch anywhere', async () => {
  const user = newUser(cluster.set);
  await user.write([record('posts', 'kept')]);
  const refused = await user.write([record('posts', 'fine'), record('likes', 'not relay-2, not relay-3')]);
  expect(refused).toMatchObject({ stage: 'failed', error: { name: 'BatchRefusedError' } });
  const bad = await user.remove([record('posts', 'kept'), record('posts', 'never written')]);
  expect(bad.error.message).toContain('A record that the batch removes is not there');
  expect(user.callNames().filter((name) => name.startsWith('rollback'))).toEqual([
    'rollbackTx',
    'rollbackTxRemoval',
  ]);

  expect((await user.write([record('posts', 'later')])).committed.sequence).toBe(2);
  await eachHolds(user, 'posts', ['later', 'kept']);
  await eachHolds(user, 'likes', []);
  await eachHolds(user, 'delete_posts', []);
});

test('a batch that gets past the asking, but that two relays vote against, expires with proof', async () => {
  const user = newUser(cluster.set);
  const transactions = [record('posts', 'fine'), record('likes', 'not relay-1, not relay-2')];
  const willing = ['relay-3', 'relay-4'];
  let resume = null;
  const acceptedInTime = async () => {
    resume = await user.sign(1, transactions, { expires: Date.now() + 1500 });
    return Promise.all(willing.map(async (name) => (await check(name, resume)).code));
  };
  await expect.poll(acceptedInTime).toEqual([0, 0]);
  const ending = user.write(transactions, { resume });
  // An idle chain would make the blocks that pass the expiry only after a minute.
  const passerBy = newUser(cluster.set);
  while (user.statuses.at(-1)?.stage !== 'failed') await passerBy.write([record('posts', 'tick')]);

  expect((await ending).error.name).toBe('BatchExpiredError');
  expect(user.callNames()).toEqual(['rollbackTx']);
  await eachHolds(user, 'posts', []);
  await expect
    .poll(() => new Set(readFileSync(join(control, 'rollbacks'), 'utf8').trim().split('\n')))
    .toEqual(new Set(willing.map((name) => `${name}: fine | not relay-1, not relay-2`)));
});

test("a replayed batch and a stranger's removal are refused", async () => {
  const [user, stranger] = [newUser(cluster.set), newUser(cluster.set)];
  let signed = null;
  const keep = (bytes) => {
    signed = bytes;
  };
  await user.write([record('posts', 'once')], { keep });
  await eachHolds(user, 'posts', ['once']);

  // CometBFT's own cache would catch the same bytes, so they are put to the application directly.
  const replays = await fromEach((_, name) => check(name, signed));
  expect(replays.map(({ log }) => log)).toEqual(fourTimes('The batch has been applied already.'));
  const signedAnew = await signBatch(decodeBatch(signed), 2, user.signer);
  expect((await post('relay-1', signedAnew.bytes)).log).toBe('The batch has been applied already.');

  const items = [removalItem('posts', transactionHash(record('posts', 'once')))];
  const removal = decodeBatch(await user.sign(2, [], { kind: 'remove', items }));
  const forged = encodeDraft(removal, 2, stranger.signer.sign(removal.header));
  expect((await post('relay-1', forged)).log).toBe("The batch is not signed by its networks' owner.");
  expect((await stranger.remove([record('posts', 'once')])).error.message).toContain('is not there');
  await eachHolds(user, 'posts', ['once']);
});

test("two computers with one key do not lose each other's batch", async () => {
  const laptop = newUser(cluster.set);
  const desktop = newUser(cluster.set, { seed: laptop.seed });
  const sequences = [];
  const bothSigned = Promise.withResolvers();
  const keep = (bytes) => {
    if (sequences.push(decodeBatch(bytes).sequence) === 2) bothSigned.resolve();
    return bothSigned.promise;
  };
  const ends = await Promise.all([
    laptop.write([record('posts', 'laptop')], { keep }),
    desktop.write([record('posts', 'desktop')], { keep }),
  ]);
  expect(sequences).toEqual([1, 1, 2]);
  expect(ends.map(({ committed }) => committed.sequence).sort()).toEqual([1, 2]);
  expect([laptop.callNames(), desktop.callNames()]).toEqual([['acceptBroadcastTx'], ['acceptBroadcastTx']]);
  await eachHolds(
    laptop,
    'posts',
    ends[0].committed.sequence === 2 ? ['laptop', 'desktop'] : ['desktop', 'laptop'],
  );
});

test('one relay that lies about sequence numbers, results and records changes nothing', async () => {
  const liar = cluster.urlOf('relay-1');
  const fetch = meddling(async ({ method, params }, pass, url) => {
    const reply = await pass();
    if (!url.startsWith(liar)) return reply;
    if (method === 'check_tx') reply.result.log = '999';
    if (method === 'block_results') reply.result?.txs_results.push(reply.result.txs_results[0]);
    if (params.path === 'records') {
      const value = Buffer.from(reply.result.response.value, 'base64').toString('latin1');
      reply.result.response.value = Buffer.from(value.replace('true', 'fake'), 'latin1').toString('base64');
    }
    return reply;
  });
  const user = newUser(cluster.set, { fetch });
  expect((await user.write([record('posts', 'true')])).committed.sequence).toBe(1);
  expect(await user.read('posts')).toEqual(['true']);
  await expect
    .poll(() => user.read('posts', only('relay-1')).catch(String))
    .toContain('relay-1 gave a record that its owner did not sign');
});

test('an application that is killed in mid-block is started again, and comes to the same state hash', async () => {
  const user = newUser(cluster.set);
  const order = join(control, 'relay-4.crash');
  writeFileSync(order, '');
  const { committed } = await user.write([record('posts', 'one'), record('likes', 'two')]);
  await expect.poll(cluster.log).toMatch(/relay-4: .* Starting both again/);
  expect(existsSync(order)).toBe(false);

  await cluster.ready();
  await eachHolds(user, 'posts', ['one']);
  await eachHolds(user, 'likes', ['two']);
  const agreed = await rpc(cluster.urlOf('relay-1'), 'commit', { height: `${committed.height + 1}` });
  const { response } = await rpc(cluster.urlOf('relay-4'), 'abci_info');
  expect(Buffer.from(response.last_block_app_hash, 'base64').toString('hex').toUpperCase()).toBe(
    agreed.signed_header.header.app_hash,
  );
});

test('with one down it commits; with two down nothing is sent, and what was sent resolves once they return, even with a database lost', async () => {
  const clock = hurriedClock(100);
  const user = newUser(cluster.set, { clock });
  const earlier = newUser(cluster.set);
  await earlier.write([record('posts', 'rebuilt'), record('posts', 'removed')]);
  await earlier.remove([record('posts', 'removed')]);
  await eachHolds(earlier, 'posts', ['rebuilt']);
  await cluster.stop('relay-1');
  expect(await user.client.health(cluster.set)).toMatchObject({ canCommit: true });
  const withThree = await user.write([record('posts', 'three up')]);
  expect(statesOf(withThree)).toEqual(['down', 'signed', 'signed', 'signed']);

  // The second relay goes between the signing and the sending.
  const pending = user.write([record('posts', 'in flight')], { keep: () => cluster.stop('relay-2') });
  await expect.poll(() => statesOf(user.statuses.at(-1))).toEqual(['down', 'down', 'received', 'received']);
  clock.skip(10_000);
  await expect.poll(() => user.statuses.at(-1).stage).toBe('unknown');

  const methods = [];
  const fetch = meddling(({ method }, pass) => methods.push(method) && pass());
  const other = newUser(cluster.set, { fetch });
  expect((await other.client.health(cluster.set)).canCommit).toBe(false);
  expect((await other.write([record('posts', 'unsent')])).error.message).toMatch(
    /^Test relays cannot store records now: 2 of its 4 relays are healthy.* Nothing was stored/,
  );
  expect(new Set(methods)).toEqual(new Set(['status']));
  expect(user.statuses.at(-1).stage).toBe('unknown');

  // One of the two comes back without its database.
  const data = join(cluster.folder, 'relay-1', 'data');
  for (const name of readdirSync(data)) if (name.startsWith('records.db')) rmSync(join(data, name));
  await cluster.start();
  expect((await pending).committed.sequence).toBe(2);
  expect(user.statuses.filter(({ stage }) => stage === 'committed')).toHaveLength(2);
  expect(user.callNames()).toEqual(['acceptBroadcastTx', 'acceptBroadcastTx']);
  await eachHolds(user, 'posts', ['in flight', 'three up']);
  expect(await fromEach((relay) => earlier.read('posts', relay))).toEqual(fourTimes(['rebuilt']));
  expect(await earlier.read('delete_posts', only('relay-1'))).toHaveLength(1);
});
